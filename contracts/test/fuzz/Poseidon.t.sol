// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {PoseidonT3} from "poseidon-solidity/PoseidonT3.sol";
import {PoseidonT4} from "poseidon-solidity/PoseidonT4.sol";
import {Field} from "../../src/vault/Field.sol";
import {deployPoseidon} from "../support/DeployedPoseidon.sol";
import {vm} from "../support/Vm.sol";

interface IPoseidon {
    function hash(uint256[2] calldata) external view returns (uint256);
    function hash(uint256[3] calldata) external view returns (uint256);
}

/// @dev The generated code that a deployment links, against the libraries that it replaces.
contract PoseidonFuzzTest {
    address private t3;
    address private t4;

    function setUp() public {
        (t3, t4) = deployPoseidon();
    }

    function assertSame(uint256 a, uint256 b, uint256 c) private view {
        vm.assertEq(IPoseidon(t3).hash([a, b]), PoseidonT3.hash([a, b]));
        vm.assertEq(IPoseidon(t4).hash([a, b, c]), PoseidonT4.hash([a, b, c]));
    }

    /// forge-config: default.fuzz.runs = 1000
    function testFuzz_anyWords_andTheSameInTheField(uint256 a, uint256 b, uint256 c) public view {
        assertSame(a, b, c);
        assertSame(a % Field.P, b % Field.P, c % Field.P);
    }

    function test_everyMixOfEdges() public view {
        uint256[8] memory edges =
            [0, 1, Field.P - 1, Field.P, Field.P + 1, 5 * Field.P - 1, 5 * Field.P, type(uint256).max];
        for (uint256 i; i < 512; ++i) {
            assertSame(edges[i % 8], edges[i / 8 % 8], edges[i / 64]);
        }
    }

    function test_refusesAnotherSelectorAndAShortCall() public view {
        bytes memory two = abi.encodeWithSignature("hash(uint256[2])", 1, 2, 3);
        bytes memory three = abi.encodeWithSignature("hash(uint256[3])", 1, 2, 3);
        vm.assertTrue(answers(t3, two) && answers(t4, three));
        vm.assertFalse(answers(t3, three) || answers(t4, two) || answers(t3, "") || answers(t4, ""));
        vm.assertFalse(answers(t3, abi.encodePacked(bytes4(two), new bytes(63))));
        vm.assertFalse(answers(t4, abi.encodePacked(bytes4(three), new bytes(95))));
    }

    function test_fitsTheSizeLimit_andItsGas() public view {
        vm.assertLt(t3.code.length, 24_577);
        vm.assertLt(t4.code.length, 24_577);
        (IPoseidon two, IPoseidon three) = (IPoseidon(t3), IPoseidon(t4));
        uint256 before = gasleft();
        two.hash([uint256(1), 2]);
        vm.assertLt(before - gasleft(), 12_000);
        before = gasleft();
        three.hash([uint256(1), 2, 3]);
        vm.assertLt(before - gasleft(), 16_000);
    }

    function answers(address target, bytes memory call) private view returns (bool succeeded) {
        (succeeded,) = target.staticcall(call);
    }
}
