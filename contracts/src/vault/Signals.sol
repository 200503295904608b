// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title Positions of the spend circuit's public inputs
library Signals {
    uint256 internal constant ROOT = 0;
    uint256 internal constant NULLIFIER = 1;
    /// @dev The first of two.
    uint256 internal constant OUT_LEAVES = 2;
    uint256 internal constant AMOUNT = 4;
    uint256 internal constant TAG = 5;
    uint256 internal constant SCOPE = 6;
    uint256 internal constant CONTEXT = 7;
    uint256 internal constant COUNT = 8;

    /// @dev Whether a proof is of a note worth 1, with no outputs.
    function isWholeNoteOfOne(uint256[8] memory inputs) internal pure returns (bool) {
        return inputs[AMOUNT] == 1 && inputs[OUT_LEAVES] == 0 && inputs[OUT_LEAVES + 1] == 0;
    }
}
