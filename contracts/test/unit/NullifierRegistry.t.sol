// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {NullifierRegistry} from "../../src/vault/NullifierRegistry.sol";
import {VaultOwned} from "../../src/vault/VaultOwned.sol";
import {vm} from "../support/Vm.sol";

/// @dev This contract creates the registry, and so stands for its vault.
contract NullifierRegistryTest {
    NullifierRegistry private registry = new NullifierRegistry();

    function test_recordsANullifierOnce() public {
        registry.record("spent");
        vm.assertTrue(registry.isSpent("spent"));
        vm.assertFalse(registry.isSpent("other"));
        vm.expectPartialRevert(NullifierRegistry.NullifierAlreadySpent.selector);
        registry.record("spent");
    }

    function test_onlyTheVaultRecords() public {
        vm.expectPartialRevert(VaultOwned.OnlyVault.selector);
        vm.prank(address(0xBAD));
        registry.record("spent");
    }
}
