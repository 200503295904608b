// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {CommitmentTree} from "../../src/vault/CommitmentTree.sol";
import {NullifierRegistry} from "../../src/vault/NullifierRegistry.sol";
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
        (, bytes32[] memory roots, uint256[] memory nullifiers) = actor.seen();
        supplyPlusOutstandingChangesOnlyOutsideTheVault();
        theHandlerCoversItsOutstanding();
        noNullifierIsSpentTwice(nullifiers);
        joinHistoryCoversEveryJoinAndNothingElse();
        everyOldRootStaysKnown(roots);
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

    function noNullifierIsSpentTwice(uint256[] memory nullifiers) private view {
        vm.assertEq(actor.repeatedSpends(), 0);
        NullifierRegistry registry = vault.nullifierRegistry();
        for (uint256 i; i < nullifiers.length; ++i) {
            require(registry.isSpent(bytes32(nullifiers[i])), "A spent nullifier was forgotten");
        }
    }

    function joinHistoryCoversEveryJoinAndNothingElse() private view {
        vm.assertEq(vault.joinHistory(), actor.joins());
    }

    function everyOldRootStaysKnown(bytes32[] memory roots) private view {
        CommitmentTree tree = vault.commitmentTree();
        vm.assertFalse(tree.isKnownRoot(0));
        for (uint256 i; i < roots.length; ++i) {
            require(tree.isKnownRoot(roots[i]), "An old root was forgotten");
        }
    }
}
