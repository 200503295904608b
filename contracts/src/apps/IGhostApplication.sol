// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title A contract that rides on `GhostVault`'s commits and reveals
/// @dev The callbacks must refuse every caller but the vault. A revert in either undoes the whole transaction.
interface IGhostApplication {
    /// @notice Called before the note is added. Take here whatever the note is to stand for.
    /// @param user The vault's caller, who need not be the note's holder.
    function onCommit(address user, bytes32 dataHash, bytes calldata data) external;

    /// @notice Called once for each note, after its proof was checked and before its nullifier is recorded.
    /// @param data Any data that gives `dataHash`, and not always that of the commit.
    function onReveal(address recipient, bytes32 dataHash, bytes calldata data) external;

    /// @notice Notes with one hash are interchangeable, so it must cover all that `onReveal` acts on.
    function computeDataHash(bytes calldata data) external pure returns (bytes32);

    /// @notice Optional. False refuses the commit.
    function canCommit(address user, bytes32 dataHash) external view returns (bool);

    /// @notice For display.
    function applicationInfo() external view returns (string memory name, string memory version);
}
