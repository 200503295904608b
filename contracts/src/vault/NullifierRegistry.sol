// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {VaultOwned} from "./VaultOwned.sol";

/// @title The nullifiers of a vault's spent notes
contract NullifierRegistry is VaultOwned {
    /// @notice Whether a nullifier was spent. Asking a node for your own tells it which spend will be yours.
    mapping(bytes32 nullifier => bool) public isSpent;

    error NullifierAlreadySpent();

    /// @notice Marks a nullifier as spent, once.
    function record(bytes32 nullifier) external onlyVault {
        if (isSpent[nullifier]) revert NullifierAlreadySpent();
        isSpent[nullifier] = true;
    }
}
