// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {PoseidonT3} from "poseidon-solidity/PoseidonT3.sol";
import {AssetGuard} from "../../src/tokens/AssetGuard.sol";
import {vm} from "../support/Vm.sol";

/// @dev This contract creates the guard, and so stands for its factory.
contract AssetGuardTest {
    address private constant HANDLER = address(0xC014);
    // This token and its hash are from test/fixtures/vectors.json.
    address private constant TOKEN = 0x2265DabA0872fc3Aef169D079365e590F0cBC8ED;
    uint256 private constant ID = 5925555160269921421992268281305650535141582183556644061036085218145679442603;
    AssetGuard private guard = new AssetGuard(HANDLER);

    function test_startsWithTheHandlerAlone() public view {
        vm.assertTrue(guard.isRegistered(HANDLER));
        vm.assertEq(guard.tokenIdHash(HANDLER), PoseidonT3.hash([uint256(uint160(HANDLER)), 0]));
        vm.assertFalse(guard.isRegistered(address(0)));
        vm.assertFalse(guard.isRegistered(TOKEN));
    }

    function test_registersATokenUnderItsIdHash() public {
        vm.expectEmit();
        emit AssetGuard.TokenRegistered(TOKEN);
        guard.registerToken(TOKEN);
        vm.assertTrue(guard.isRegistered(TOKEN));
        vm.assertEq(guard.tokenIdHash(TOKEN), ID);
    }

    function test_onlyTheFactoryRegisters() public {
        vm.expectPartialRevert(AssetGuard.OnlyFactory.selector);
        vm.prank(TOKEN);
        guard.registerToken(TOKEN);
    }
}
