// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title A contract that only the vault that created it can write to
abstract contract VaultOwned {
    /// @notice The only writer.
    address public immutable vault = msg.sender;

    error OnlyVault();

    modifier onlyVault() {
        if (msg.sender != vault) revert OnlyVault();
        _;
    }
}
