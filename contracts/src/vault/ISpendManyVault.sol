// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {ICommitRevealVault} from "./ICommitRevealVault.sol";
import {ISpendManyVerifier} from "./ISpendManyVerifier.sol";

/// @title A token vault that can also spend up to four notes at once
/// @dev Not every vault is one. Call `spendManyVerifier` to find out.
interface ISpendManyVault is ICommitRevealVault {
    /// @notice These notes were spent together; an absent one is zero. Each but the first then has a `NoteSpent` and a
    /// `Revealed` of nothing, and the first has the events of `spend`. `history` does not cover this event.
    event NotesJoined(bytes32[4] nullifiers);

    error PolicyNotAllowed();
    error FirstNullifierZero();
    error DuplicateNullifier();

    /// @notice `spend` for up to four notes of one owner and one token, none of which has a policy.
    /// @param publicInputs root, four nullifiers, two output leaves, amount, tag, scope, context. An absent note has
    /// the nullifier zero. The first must be present, and is the spend's nullifier.
    function spendMany(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[11] calldata publicInputs,
        Spend calldata s
    ) external payable;

    /// @notice A running hash of every `NotesJoined`, by which a client checks the logs that it read.
    function joinHistory() external view returns (bytes32);

    /// @notice Checks the proofs of `spendMany`.
    function spendManyVerifier() external view returns (ISpendManyVerifier);
}
