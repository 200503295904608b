// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {CommitRevealVault} from "./CommitRevealVault.sol";
import {Field} from "./Field.sol";
import {ISpendManyVault} from "./ISpendManyVault.sol";
import {ISpendManyVerifier} from "./ISpendManyVerifier.sol";
import {ISpendVerifier} from "./ISpendVerifier.sol";
import {Signals} from "./Signals.sol";

/// @title The token vault, with spends of up to four notes
contract SpendManyVault is ISpendManyVault, CommitRevealVault {
    uint256 private constant MAX_INPUTS = 4;

    /// @inheritdoc ISpendManyVault
    ISpendManyVerifier public immutable spendManyVerifier;

    /// @inheritdoc ISpendManyVault
    bytes32 public joinHistory;

    constructor(ISpendVerifier verifier_, ISpendManyVerifier spendManyVerifier_) CommitRevealVault(verifier_) {
        if (address(spendManyVerifier_).code.length == 0) revert InvalidVerifier();
        spendManyVerifier = spendManyVerifier_;
    }

    /// @inheritdoc ISpendManyVault
    function spendMany(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[11] calldata publicInputs,
        Spend memory s
    ) external payable nonReentrant {
        // A policy is asked about one nullifier, so further notes would be spent without its consent.
        if (s.policyId != address(0)) revert PolicyNotAllowed();
        bytes32[4] memory nullifiers = _checkedNullifiers(publicInputs);
        uint256[8] memory inputs = _withFirstNullifierOnly(publicInputs);
        _checkSpend(inputs, s);
        if (!spendManyVerifier.verifyProof(a, b, c, publicInputs)) revert InvalidProof();

        _join(nullifiers, s.token);
        _settle(inputs, s);
    }

    /// @dev Spends each note but the first as a spend of nothing, which a client that knows no joins can follow.
    /// The registry refuses a nullifier that is already spent.
    function _join(bytes32[4] memory nullifiers, address token) private {
        joinHistory = keccak256(abi.encode(joinHistory, nullifiers));
        emit NotesJoined(nullifiers);
        uint256[8] memory emptySpend;
        for (uint256 i = 1; i < MAX_INPUTS; ++i) {
            if (nullifiers[i] == 0) continue;
            emptySpend[Signals.NULLIFIER] = uint256(nullifiers[i]);
            _recordSpend(emptySpend, address(0), 0, 0);
            emit Revealed(nullifiers[i], address(0), token, 0);
        }
    }

    function _checkedNullifiers(uint256[11] calldata publicInputs) private pure returns (bytes32[4] memory nullifiers) {
        if (publicInputs[Signals.NULLIFIER] == 0) revert FirstNullifierZero();
        for (uint256 i; i < MAX_INPUTS; ++i) {
            uint256 nullifier = publicInputs[Signals.NULLIFIER + i];
            if (nullifier == 0) continue;
            if (nullifier >= Field.P) revert PublicInputOutOfField();
            // The circuit accepts the same note twice, and counts its value twice.
            for (uint256 earlier; earlier < i; ++earlier) {
                if (nullifiers[earlier] == bytes32(nullifier)) revert DuplicateNullifier();
            }
            nullifiers[i] = bytes32(nullifier);
        }
    }

    /// @dev The public inputs in the positions that `Signals` names.
    function _withFirstNullifierOnly(uint256[11] calldata all) private pure returns (uint256[8] memory) {
        return [all[0], all[1], all[5], all[6], all[7], all[8], all[9], all[10]];
    }
}
