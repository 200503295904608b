// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title A rule that a note carries from its commit to every spend
interface IRevealPolicy {
    /// @notice Decides whether one payee of a spend may be paid.
    /// @dev Called by `staticcall` with 100,000 gas: once for the recipient, and again for the relayer when there
    /// is a fee. Anything but `true` refuses the spend.
    /// @param commitment The spend digest, which fixes all that the spend does. It is not the note's commitment,
    /// which would link the reveal to its commit.
    /// @param nullifier The spent note's nullifier.
    /// @param recipient The payee: the recipient, or the relayer.
    /// @param amount What this payee receives.
    /// @param token The token, or `address(0)` for the native coin.
    /// @param policyParams Exactly the bytes given at the commit.
    function validate(
        bytes32 commitment,
        bytes32 nullifier,
        address recipient,
        uint256 amount,
        address token,
        bytes calldata policyParams
    ) external view returns (bool);
}
