// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title What every vault publishes, whatever its notes stand for
interface INoteVault {
    /// @notice A leaf was appended, by a commit or as an output of a spend.
    event NoteAdded(uint256 leafIndex, bytes32 leaf, bytes32 tag, bytes memo);
    /// @notice A note was spent. The `NoteAdded` of each non-zero output follows.
    event NoteSpent(bytes32 nullifier, bytes32[2] outLeaves, address relayer, uint256 fee, uint256 gasDrop);

    /// @notice Part of every nullifier. It is fixed at construction, so that a chain that changes its id does not
    /// hand spent notes a fresh one.
    function scope() external view returns (uint256);

    /// @notice A running hash of every `NoteAdded` and `NoteSpent`, by which a client checks the logs that it read.
    function history() external view returns (bytes32);
}
