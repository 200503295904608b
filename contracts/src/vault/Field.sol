// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title The BN254 scalar field
library Field {
    uint256 internal constant P = 21888242871839275222246405745257275088548364400416034343698204186575808495617;

    /// @dev Keccak-256 of `data`, reduced into the field.
    function hash(bytes memory data) internal pure returns (uint256) {
        return uint256(keccak256(data)) % P;
    }
}
