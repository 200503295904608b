// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {SpendManyVault} from "../../src/vault/SpendManyVault.sol";
import {vm} from "../support/Vm.sol";
import {VaultHandler} from "./VaultHandler.sol";

contract VaultInvariants {
    struct FuzzSelector {
        address addr;
        bytes4[] selectors;
    }

    VaultHandler private actor = new VaultHandler();
    SpendManyVault private vault;

    function setUp() public {
        actor.setUp();
        (vault,,) = actor.seen();
    }

    function targetContracts() external view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(actor);
    }

    function excludeSelectors() external view returns (FuzzSelector[] memory excluded) {
        excluded = new FuzzSelector[](1);
        excluded[0] = FuzzSelector(address(actor), new bytes4[](1));
        excluded[0].selectors[0] = actor.setUp.selector;
    }

    /// @dev Forge runs a campaign for each invariant function, so one function checks them all after every call.
    function invariant_all() public view {
        supplyPlusOutstandingChangesOnlyOutsideTheVault();
        theHandlerCoversItsOutstanding();
        noNullifierIsSpentTwice();
        joinHistoryCoversEveryJoinAndNothingElse();
        everyOldRootStaysKnown();
    }

    function supplyPlusOutstandingChangesOnlyOutsideTheVault() private view {
        for (uint256 i = 1; i < 3; ++i) {
            address token = actor.assets(i);
            vm.assertEq(GhostERC20(token).totalSupply() + vault.outstanding(token), actor.issued(token));
        }
    }

    function theHandlerCoversItsOutstanding() private view {
        address handler = address(vault.nativeAssetHandler());
        vm.assertEq(handler.balance, vault.outstanding(handler) + actor.forcedCoin());
        vm.assertEq(address(vault).balance, 0);
    }

    function noNullifierIsSpentTwice() private view {
        vm.assertEq(actor.repeatedSpends(), 0);
        (,, uint256[] memory nullifiers) = actor.seen();
        for (uint256 i; i < nullifiers.length; ++i) {
            vm.assertTrue(vault.nullifierRegistry().isSpent(bytes32(nullifiers[i])));
        }
    }

    function joinHistoryCoversEveryJoinAndNothingElse() private view {
        vm.assertEq(vault.joinHistory(), actor.joins());
    }

    function everyOldRootStaysKnown() private view {
        vm.assertFalse(vault.commitmentTree().isKnownRoot(0));
        (, bytes32[] memory roots,) = actor.seen();
        for (uint256 i; i < roots.length; ++i) {
            vm.assertTrue(vault.commitmentTree().isKnownRoot(roots[i]));
        }
    }
}
