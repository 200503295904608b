// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {IGhostApplication} from "./IGhostApplication.sol";

/// @title What most applications share
abstract contract GhostApplication is IGhostApplication {
    /// @notice The `GhostVault` that this application serves.
    address public immutable vault;

    error OnlyVault();

    modifier onlyVault() {
        if (msg.sender != vault) revert OnlyVault();
        _;
    }

    constructor(address vault_) {
        vault = vault_;
    }

    /// @inheritdoc IGhostApplication
    function computeDataHash(bytes calldata data) external pure returns (bytes32) {
        return keccak256(data);
    }

    /// @inheritdoc IGhostApplication
    function canCommit(address, bytes32) external view virtual returns (bool) {
        return true;
    }
}
