// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title Verifies Groth16 proofs of the spend-many circuit
interface ISpendManyVerifier {
    /// @notice Whether the proof holds for `publicInputs`. Points are in the order of snarkjs's Solidity calldata.
    function verifyProof(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[11] calldata publicInputs
    ) external view returns (bool);
}
