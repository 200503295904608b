// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {vm} from "./Vm.sol";

/// @dev Deploys the very bytes that `deploy` sends. Forge itself links poseidon-solidity, as the first release did.
function deployPoseidon() returns (address t3, address t4) {
    string memory bytecodes = vm.readFile("src/sdk/generated/bytecode.ts");
    return (deployNamed(bytecodes, "PoseidonT3: string = '"), deployNamed(bytecodes, "PoseidonT4: string = '"));
}

function deployNamed(string memory bytecodes, string memory opening) returns (address created) {
    bytes memory code = vm.parseBytes(vm.split(vm.split(bytecodes, opening)[1], "'")[0]);
    assembly {
        created := create(0, add(code, 32), mload(code))
    }
    vm.assertTrue(created != address(0));
}
