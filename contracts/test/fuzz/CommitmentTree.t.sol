// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {InternalLeanIMT, LeanIMTData} from "@zk-kit/lean-imt.sol/InternalLeanIMT.sol";
import {PoseidonT3} from "poseidon-solidity/PoseidonT3.sol";
import {CommitmentTree} from "../../src/vault/CommitmentTree.sol";
import {Field} from "../../src/vault/Field.sol";
import {vm} from "../support/Vm.sol";

contract CommitmentTreeFuzzTest {
    CommitmentTree private tree = new CommitmentTree();
    LeanIMTData private released;

    function test_everyRootIsThatOfTheLibraryThatTheFirstReleaseUsed() public {
        for (uint256 i; i < 530; ++i) {
            uint256 leaf = Field.hash(abi.encode(i));
            tree.insert(bytes32(leaf));
            vm.assertEq(uint256(tree.getRoot()), InternalLeanIMT._insert(released, leaf));
            vm.assertEq(uint256(tree.getLeaf(i / 2)), Field.hash(abi.encode(i / 2)));
        }
    }

    /// forge-config: default.fuzz.runs = 64
    function testFuzz_theRootIsThatOfATreeBuiltLevelByLevel(uint256 seed, uint8 size) public {
        uint256[] memory nodes = new uint256[](size % 33 + 1);
        for (uint256 i; i < nodes.length; ++i) {
            nodes[i] = Field.hash(abi.encode(seed, i));
            vm.assertEq(tree.insert(bytes32(nodes[i])), i);
        }
        for (uint256 width = nodes.length; width > 1; width = (width + 1) / 2) {
            for (uint256 i; i < width; i += 2) {
                nodes[i / 2] = i + 1 < width ? PoseidonT3.hash([nodes[i], nodes[i + 1]]) : nodes[i];
            }
        }
        vm.assertEq(uint256(tree.getRoot()), nodes[0]);
        vm.assertTrue(tree.isKnownRoot(bytes32(nodes[0])));
    }
}
