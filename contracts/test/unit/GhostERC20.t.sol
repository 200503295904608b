// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";

contract GhostERC20Test is Fixture {
    address private constant MINTER = address(0xB41D6E);

    function mintAs(address caller) private {
        vm.prank(caller);
        token.mint(RECIPIENT, 1);
    }

    function cannotMint(address caller) private {
        vm.expectPartialRevert(GhostERC20.NotMinter.selector);
        mintAs(caller);
    }

    function test_onlyTheOwnerEnablesAndOnlyOnce() public {
        GhostERC20 created = GhostERC20(vault.factory().deployToken("New", "gNEW", 18, 0));
        vm.expectPartialRevert(Ownable.OwnableUnauthorizedAccount.selector);
        vm.prank(RELAYER);
        created.enableGhost();
        vm.expectEmit();
        emit GhostERC20.GhostEnabled();
        created.enableGhost();
        vm.assertTrue(created.ghostEnabled());
        vm.expectPartialRevert(GhostERC20.GhostAlreadyEnabled.selector);
        created.enableGhost();
    }

    function test_theOwnerNamesAndRemovesMinters() public {
        cannotMint(MINTER);
        vm.expectEmit();
        emit GhostERC20.MinterSet(MINTER, true);
        token.setMinter(MINTER, true);
        mintAs(MINTER);
        vm.assertEq(token.balanceOf(RECIPIENT), 1);
        token.setMinter(MINTER, false);
        cannotMint(MINTER);
    }

    function test_aMinterCannotNameMinters() public {
        token.setMinter(MINTER, true);
        vm.expectPartialRevert(Ownable.OwnableUnauthorizedAccount.selector);
        vm.prank(MINTER);
        token.setMinter(RELAYER, true);
    }

    function test_mintersOutlastTheOwnerUntilTheyRenounce() public {
        token.setMinter(MINTER, true);
        token.renounceOwnership();
        cannotMint(address(this));
        mintAs(MINTER);
        vm.prank(MINTER);
        token.renounceMinter();
        cannotMint(MINTER);
    }

    function test_mintingPassesWithOwnership() public {
        token.transferOwnership(MINTER);
        cannotMint(address(this));
        cannotMint(address(vault.factory()));
        mintAs(MINTER);
        vm.assertEq(token.balanceOf(RECIPIENT), 1);
    }

    function test_theOwnerHasNoneOfTheVaultsPowers() public {
        vm.expectPartialRevert(GhostERC20.OnlyVault.selector);
        token.vaultMint(RECIPIENT, 1);
        vm.expectPartialRevert(GhostERC20.OnlyVault.selector);
        token.vaultBurn(address(this), 1);
    }

    function test_theOwnerCannotBurnOthersBalances() public {
        mintAs(address(this));
        vm.expectPartialRevert(IERC20Errors.ERC20InsufficientAllowance.selector);
        token.burnFrom(RECIPIENT, 1);
    }

    function test_theSupplyLimitCountsWhatIsInTheVault() public {
        commit(address(token), 100);
        uint256 room = 2 ** 208 - 1 - SUPPLY;
        vm.expectPartialRevert(GhostERC20.SupplyLimitExceeded.selector);
        token.mint(RECIPIENT, room + 1);
        vm.expectPartialRevert(GhostERC20.SupplyLimitExceeded.selector);
        token.mint(RECIPIENT, type(uint256).max);
        token.mint(RECIPIENT, room);
        vm.assertEq(token.totalSupply(), 2 ** 208 - 101);
    }

    function test_anIssuerCannotBlockReveals() public {
        commit(address(token), 100);
        token.mint(address(this), 2 ** 208 - 1 - SUPPLY);
        token.setMinter(address(vault), false);
        token.renounceOwnership();
        draft(address(token), 100);
        submit();
        vm.assertEq(token.totalSupply(), 2 ** 208 - 1);
    }
}
