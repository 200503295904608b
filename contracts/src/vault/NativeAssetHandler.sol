// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {VaultOwned} from "./VaultOwned.sol";

/// @title Holds committed native coin, which cannot be burned and minted like a token
contract NativeAssetHandler is VaultOwned {
    error NativeTransferFailed();

    /// @notice Takes the coin of a commit into escrow.
    function deposit() external payable onlyVault {}

    /// @notice Pays out of escrow. A payee that refuses the coin undoes the spend.
    function release(address payee, uint256 amount) external onlyVault {
        (bool paid,) = payee.call{value: amount}("");
        if (!paid) revert NativeTransferFailed();
    }
}
