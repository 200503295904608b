// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {PoseidonT3} from "poseidon-solidity/PoseidonT3.sol";
import {Field} from "./Field.sol";
import {VaultOwned} from "./VaultOwned.sol";

/// @title A vault's append-only Merkle tree of notes
/// @dev It has the roots of zk-kit's LeanIMT, in which a node without a right sibling moves up unhashed. It stores a
/// node only once its subtree is full, so an insert writes at most one.
contract CommitmentTree is VaultOwned {
    /// @notice The most leaves that the circuit can prove membership among.
    uint256 public constant MAX_LEAVES = 2 ** 24;

    uint256 private size;
    uint256 private root;
    /// @dev By level, the newest full subtree that is a left child. At level 0 that is a leaf, and is read from `leaves`.
    uint256[25] private fullSubtrees;
    mapping(uint256 leafIndex => bytes32) private leaves;
    mapping(bytes32 leaf => bool) private hasLeaf;

    /// @notice Whether the tree ever had this root. Roots never expire, so a slow proof stays valid.
    mapping(bytes32 root => bool) public isKnownRoot;

    error TreeFull();
    error LeafIndexOutOfRange();
    error LeafGreaterThanSnarkScalarField();
    error LeafCannotBeZero();
    error LeafAlreadyExists();

    /// @notice Appends a leaf. Zero and duplicate leaves are refused.
    function insert(bytes32 leaf) external onlyVault returns (uint256 leafIndex) {
        leafIndex = size;
        if (leafIndex >= MAX_LEAVES) revert TreeFull();
        if (uint256(leaf) >= Field.P) revert LeafGreaterThanSnarkScalarField();
        if (leaf == 0) revert LeafCannotBeZero();
        if (hasLeaf[leaf]) revert LeafAlreadyExists();
        hasLeaf[leaf] = true;
        leaves[leafIndex] = leaf;
        size = leafIndex + 1;

        uint256 newRoot = _climb(uint256(leaf), leafIndex);
        root = newRoot;
        isKnownRoot[bytes32(newRoot)] = true;
    }

    /// @notice The newest root; zero, which is never a known root, while the tree is empty.
    function getRoot() external view returns (bytes32) {
        return bytes32(root);
    }

    /// @notice The number of leaves.
    function getTreeSize() external view returns (uint256) {
        return size;
    }

    /// @notice The leaf at a position. Asking a node for your own leaf tells it which note is yours.
    function getLeaf(uint256 leafIndex) external view returns (bytes32) {
        if (leafIndex >= size) revert LeafIndexOutOfRange();
        return leaves[leafIndex];
    }

    /// @dev Hashes the newest leaf up to the root. Each set bit of its position is a full subtree on its left.
    function _climb(uint256 node, uint256 position) private returns (uint256) {
        // Levels stay below 25, and an odd position is above zero.
        unchecked {
            uint256 level;
            if (position & 1 != 0) {
                node = PoseidonT3.hash([uint256(leaves[position - 1]), node]);
                for (level = 1; (position >> level) & 1 != 0; ++level) {
                    node = PoseidonT3.hash([fullSubtrees[level], node]);
                }
                // The leaf has filled this subtree, and none above it.
                fullSubtrees[level] = node;
            }
            for (++level; position >> level != 0; ++level) {
                if ((position >> level) & 1 != 0) node = PoseidonT3.hash([fullSubtrees[level], node]);
            }
            return node;
        }
    }
}
