// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {
    LeafAlreadyExists,
    LeafCannotBeZero,
    LeafGreaterThanSnarkScalarField
} from "@zk-kit/lean-imt.sol/InternalLeanIMT.sol";
import {CommitmentTree} from "../../src/vault/CommitmentTree.sol";
import {Field} from "../../src/vault/Field.sol";
import {VaultOwned} from "../../src/vault/VaultOwned.sol";
import {vm} from "../support/Vm.sol";

/// @dev This contract creates the tree, and so stands for its vault.
contract CommitmentTreeTest {
    bytes32 private constant LEAF = bytes32(uint256(7));
    CommitmentTree private tree = new CommitmentTree();

    function test_anEmptyTreeHasNoKnownRoot() public view {
        vm.assertEq(tree.getTreeSize(), 0);
        vm.assertEq(tree.getRoot(), 0);
        vm.assertFalse(tree.isKnownRoot(0));
    }

    function test_onlyTheVaultInserts() public {
        vm.expectPartialRevert(VaultOwned.OnlyVault.selector);
        vm.prank(address(0xBAD));
        tree.insert(LEAF);
    }

    function test_refusesZeroDuplicateAndOutOfFieldLeaves() public {
        tree.insert(LEAF);
        vm.expectPartialRevert(LeafCannotBeZero.selector);
        tree.insert(0);
        vm.expectPartialRevert(LeafAlreadyExists.selector);
        tree.insert(LEAF);
        vm.expectPartialRevert(LeafGreaterThanSnarkScalarField.selector);
        tree.insert(bytes32(Field.P));
    }

    function test_hasNoLeafPastItsSize() public {
        tree.insert(LEAF);
        vm.assertEq(tree.getLeaf(0), LEAF);
        vm.expectPartialRevert(CommitmentTree.LeafIndexOutOfRange.selector);
        tree.getLeaf(1);
    }

    function test_holdsExactlyTwoToThe24Leaves() public {
        // Slot 0 holds the tree's size.
        vm.store(address(tree), 0, bytes32(uint256(2 ** 24 - 1)));
        vm.assertEq(tree.insert(LEAF), 2 ** 24 - 1);
        vm.expectPartialRevert(CommitmentTree.TreeFull.selector);
        tree.insert(bytes32(uint256(8)));
    }
}
