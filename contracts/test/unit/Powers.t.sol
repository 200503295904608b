// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {AssetGuard} from "../../src/tokens/AssetGuard.sol";
import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {GhostERC20Factory} from "../../src/tokens/GhostERC20Factory.sol";
import {VaultOwned} from "../../src/vault/VaultOwned.sol";
import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";

contract PowersTest is Fixture {
    function denied(address caller, address target, bytes memory data, bytes4 selector) private {
        vm.prank(caller);
        (bool succeeded, bytes memory answer) = target.call(data);
        vm.assertTrue(!succeeded && bytes4(answer) == selector);
    }

    function test_onlyTheVaultAndTheFactoryWrite() public {
        bytes4 onlyVault = VaultOwned.OnlyVault.selector;
        denied(address(this), address(tree), abi.encodeCall(tree.insert, (bytes32(uint256(1)))), onlyVault);
        denied(
            address(this), address(vault.nullifierRegistry()), abi.encodeWithSignature("record(bytes32)", 1), onlyVault
        );
        denied(address(this), handler, abi.encodeWithSignature("release(address,uint256)", RECIPIENT, 0), onlyVault);
        denied(address(this), handler, abi.encodeWithSignature("deposit()"), onlyVault);
        denied(address(this), address(token), abi.encodeCall(token.vaultMint, (RECIPIENT, 1)), onlyVault);
        denied(address(this), address(token), abi.encodeCall(token.vaultBurn, (address(this), 1)), onlyVault);
        denied(
            address(this),
            address(vault.assetGuard()),
            abi.encodeCall(AssetGuard.registerToken, (RECIPIENT)),
            AssetGuard.OnlyFactory.selector
        );
    }

    function test_onlyTheOwnerEnablesAndOnlyOnce() public {
        bytes memory enable = abi.encodeCall(token.enableGhost, ());
        denied(RELAYER, address(token), enable, Ownable.OwnableUnauthorizedAccount.selector);
        denied(address(this), address(token), enable, GhostERC20.GhostAlreadyEnabled.selector);
    }

    function test_mintersAreNamedByTheOwnerAndCanRenounce() public {
        bytes memory mint = abi.encodeCall(token.mint, (RECIPIENT, 1));
        denied(
            RELAYER,
            address(token),
            abi.encodeCall(token.setMinter, (RELAYER, true)),
            Ownable.OwnableUnauthorizedAccount.selector
        );
        token.setMinter(RELAYER, true);
        token.renounceOwnership();
        denied(address(this), address(token), mint, GhostERC20.NotMinter.selector);
        vm.prank(RELAYER);
        token.mint(RECIPIENT, 1);
        vm.prank(RELAYER);
        token.renounceMinter();
        denied(RELAYER, address(token), mint, GhostERC20.NotMinter.selector);
    }

    function test_anIssuerCannotBlockReveals() public {
        commit(address(token), 100);
        token.mint(address(this), 2 ** 208 - 1 - SUPPLY);
        denied(
            address(this),
            address(token),
            abi.encodeCall(token.mint, (RECIPIENT, 1)),
            GhostERC20.SupplyLimitExceeded.selector
        );
        token.renounceOwnership();
        draft(address(token), 100);
        submit();
        vm.assertEq(token.totalSupply(), 2 ** 208 - 1);
    }

    function test_aReservedSaltServesItsDeployerOnce() public {
        GhostERC20Factory factory = vault.factory();
        bytes32 salt = bytes32(abi.encodePacked(RELAYER, "GHST", uint64(1)));
        bytes memory deploy = abi.encodeCall(factory.deployToken, ("A", "gA", 18, salt));
        denied(RECIPIENT, address(factory), deploy, GhostERC20Factory.SaltReserved.selector);
        vm.prank(RELAYER);
        vm.assertEq(GhostERC20(factory.deployToken("A", "gA", 18, salt)).owner(), RELAYER);
        denied(RELAYER, address(factory), deploy, GhostERC20Factory.TokenAlreadyDeployed.selector);
    }
}
