// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {InternalLeanIMT, LeanIMTData} from "@zk-kit/lean-imt.sol/InternalLeanIMT.sol";
import {VaultOwned} from "./VaultOwned.sol";

/// @title A vault's append-only Merkle tree of notes
contract CommitmentTree is VaultOwned {
    using InternalLeanIMT for LeanIMTData;

    /// @notice The most leaves that the circuit can prove membership among.
    uint256 public constant MAX_LEAVES = 2 ** 24;

    LeanIMTData private tree;
    mapping(uint256 leafIndex => bytes32) private leaves;

    /// @notice Whether the tree ever had this root. Roots never expire, so a slow proof stays valid.
    mapping(bytes32 root => bool) public isKnownRoot;

    error TreeFull();
    error LeafIndexOutOfRange();

    /// @notice Appends a leaf. Zero and duplicate leaves are refused.
    function insert(bytes32 leaf) external onlyVault returns (uint256 leafIndex) {
        leafIndex = tree.size;
        if (leafIndex >= MAX_LEAVES) revert TreeFull();
        leaves[leafIndex] = leaf;
        isKnownRoot[bytes32(tree._insert(uint256(leaf)))] = true;
    }

    /// @notice The newest root; zero, which is never a known root, while the tree is empty.
    function getRoot() external view returns (bytes32) {
        return bytes32(tree._root());
    }

    /// @notice The number of leaves.
    function getTreeSize() external view returns (uint256) {
        return tree.size;
    }

    /// @notice The leaf at a position. Asking a node for your own leaf tells it which note is yours.
    function getLeaf(uint256 leafIndex) external view returns (bytes32) {
        if (leafIndex >= tree.size) revert LeafIndexOutOfRange();
        return leaves[leafIndex];
    }
}
