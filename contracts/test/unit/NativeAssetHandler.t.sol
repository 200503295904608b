// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {NativeAssetHandler} from "../../src/vault/NativeAssetHandler.sol";
import {VaultOwned} from "../../src/vault/VaultOwned.sol";
import {vm} from "../support/Vm.sol";

/// @dev This contract creates the handler, and so stands for its vault.
contract NativeAssetHandlerTest {
    address private constant PAYEE = address(0xA11CE);
    NativeAssetHandler private handler = new NativeAssetHandler();

    function setUp() public {
        handler.deposit{value: 10}();
    }

    function test_releasesWhatItHoldsAndNoMore() public {
        handler.release(PAYEE, 4);
        vm.assertEq(PAYEE.balance, 4);
        vm.expectPartialRevert(NativeAssetHandler.NativeTransferFailed.selector);
        handler.release(PAYEE, 7);
    }

    function test_failsWhenThePayeeRefuses() public {
        vm.expectPartialRevert(NativeAssetHandler.NativeTransferFailed.selector);
        handler.release(address(this), 1);
    }

    function test_onlyTheVaultDepositsAndReleases() public {
        vm.expectPartialRevert(VaultOwned.OnlyVault.selector);
        vm.prank(PAYEE);
        handler.deposit();
        vm.expectPartialRevert(VaultOwned.OnlyVault.selector);
        vm.prank(PAYEE);
        handler.release(PAYEE, 1);
    }

    function test_refusesAPlainTransfer() public {
        (bool accepted,) = address(handler).call{value: 1}("");
        vm.assertFalse(accepted);
    }
}
