// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {GhostERC20} from "../../src/tokens/GhostERC20.sol";

contract VaultFuzzTest is Fixture {
    function testFuzz_aSpendSplitsExactly(uint112 committed, uint256 amount, uint256 fee, bool native) public {
        uint256 value = committed == 0 ? 1 : committed;
        amount %= value + 1;
        fee %= amount + 1;
        address asset = native ? address(0) : address(token);
        commit(asset, value);
        draft(asset, amount);
        (terms.relayer, terms.fee) = (RELAYER, fee);
        bind();
        submit();
        vm.assertEq(native ? RECIPIENT.balance : token.balanceOf(RECIPIENT), amount - fee);
        vm.assertEq(native ? RELAYER.balance : token.balanceOf(RELAYER), fee);
        vm.assertEq(vault.outstanding(native ? handler : asset), value - amount);
    }

    function testFuzz_aTokenLandsAtItsCreate2Address(string calldata name, uint8 decimals, uint64 salt) public {
        bytes32 codeHash =
            keccak256(bytes.concat(vault.factory().tokenCreationCode(), abi.encode(name, "gX", decimals)));
        address deployed = vault.factory().deployToken(name, "gX", decimals, bytes32(uint256(salt)));
        bytes32 expected = keccak256(abi.encodePacked(bytes1(0xff), vault.factory(), uint256(salt), codeHash));
        vm.assertEq(deployed, address(uint160(uint256(expected))));
        vm.assertEq(GhostERC20(deployed).decimals(), decimals);
        vm.assertTrue(vault.assetGuard().isRegistered(deployed));
    }
}
