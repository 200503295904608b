// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Field} from "../vault/Field.sol";
import {Signals} from "../vault/Signals.sol";
import {PersistentKeyVault} from "./PersistentKeyVault.sol";

/// @title Checks the showing of a pass, and writes nothing
/// @notice The caller must pin `issuer`, `dataHash` and `audience`, accept each challenge once, and have the
/// presenter sign it. Otherwise a showing can be replayed.
contract AccessProofVerifier {
    struct Showing {
        address issuer;
        bytes32 dataHash;
        /// The keccak256 of the origin that the holder is talking to.
        bytes32 audience;
        bytes32 challenge;
        /// Fresh from the holder, so that an audience that repeats a challenge still cannot link two showings.
        bytes32 holderNonce;
        address presenter;
    }

    /// @notice Holds the passes.
    PersistentKeyVault public immutable keyVault;

    constructor(PersistentKeyVault keyVault_) {
        keyVault = keyVault_;
    }

    /// @notice Whether the proof shows a pass of a class that is not revoked, made for this very showing.
    function verifyAccess(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[8] calldata publicInputs,
        Showing calldata showing
    ) external view returns (bool) {
        return _fits(publicInputs, showing) && keyVault.verifier().verifyProof(a, b, c, publicInputs);
    }

    function _fits(uint256[8] calldata inputs, Showing calldata showing) private view returns (bool) {
        for (uint256 i; i < Signals.COUNT; ++i) {
            if (inputs[i] >= Field.P) return false;
        }
        bytes32 tag = keyVault.tagOf(showing.issuer, showing.dataHash);
        uint256 scope =
            Field.hash(abi.encode(block.chainid, keyVault, showing.audience, showing.challenge, showing.holderNonce));
        return Signals.isWholeNoteOfOne(inputs) && inputs[Signals.TAG] == uint256(tag) && inputs[Signals.SCOPE] == scope
            && inputs[Signals.CONTEXT] == Field.hash(abi.encode(showing.presenter)) && !keyVault.isRevoked(tag)
            && keyVault.commitmentTree().isKnownRoot(bytes32(inputs[Signals.ROOT]));
    }
}
