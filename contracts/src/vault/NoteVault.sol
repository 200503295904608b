// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {ReentrancyGuard} from "@openzeppelin/contracts/utils/ReentrancyGuard.sol";
import {PoseidonT4} from "poseidon-solidity/PoseidonT4.sol";
import {CommitmentTree} from "./CommitmentTree.sol";
import {Field} from "./Field.sol";
import {INoteVault} from "./INoteVault.sol";
import {ISpendVerifier} from "./ISpendVerifier.sol";
import {NullifierRegistry} from "./NullifierRegistry.sol";
import {Signals} from "./Signals.sol";

/// @title Notes, nullifiers and their history, whatever a note stands for
/// @dev A deployment links the code from scripts/lib/poseidon.ts in place of poseidon-solidity's, here and in the tree.
abstract contract NoteVault is INoteVault, ReentrancyGuard {
    /// @notice The longest memo, in bytes.
    uint256 public constant MAX_MEMO_LENGTH = 256;

    /// @notice Checks the proofs.
    ISpendVerifier public immutable verifier;
    /// @notice This vault's notes.
    CommitmentTree public immutable commitmentTree = new CommitmentTree();
    /// @notice This vault's spent nullifiers.
    NullifierRegistry public immutable nullifierRegistry = new NullifierRegistry();
    /// @inheritdoc INoteVault
    uint256 public immutable scope = Field.hash(abi.encode(block.chainid, address(this)));

    /// @inheritdoc INoteVault
    bytes32 public history;

    error InvalidVerifier();
    error InvalidCommitment();
    error MemoTooLong();
    error PublicInputOutOfField();
    error UnknownRoot();
    error NullifierAlreadySpent();
    error TagMismatch();
    error ScopeMismatch();
    error ContextMismatch();
    error InvalidProof();

    constructor(ISpendVerifier verifier_) {
        if (address(verifier_).code.length == 0) revert InvalidVerifier();
        verifier = verifier_;
    }

    /// @dev The leaf is computed here, from the value really taken. A caller's own leaf could claim any value.
    function _commitNote(bytes32 commitment, uint256 value, uint256 tag, bytes memory memo) internal returns (uint256) {
        if (commitment == 0 || uint256(commitment) >= Field.P) revert InvalidCommitment();
        return _addNote(PoseidonT4.hash([uint256(commitment), value, tag]), tag, memo);
    }

    function _addNote(uint256 leaf, uint256 tag, bytes memory memo) internal returns (uint256 leafIndex) {
        if (memo.length > MAX_MEMO_LENGTH) revert MemoTooLong();
        leafIndex = commitmentTree.insert(bytes32(leaf));
        history = keccak256(abi.encode(history, leaf, tag, keccak256(memo)));
        emit NoteAdded(leafIndex, bytes32(leaf), bytes32(tag), memo);
    }

    /// @dev Reverts unless the proof spends an unspent note of this vault, under `tag` and bound to `context`.
    function _checkProof(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[8] memory inputs,
        uint256 tag,
        uint256 context
    ) internal view {
        _checkSignals(inputs, tag, context);
        if (!verifier.verifyProof(a, b, c, inputs)) revert InvalidProof();
    }

    /// @dev All that `_checkProof` checks, except the proof itself.
    function _checkSignals(uint256[8] memory inputs, uint256 tag, uint256 context) internal view {
        // `n + p` is the same nullifier to the circuit, but a fresh one to the registry.
        for (uint256 i; i < Signals.COUNT; ++i) {
            if (inputs[i] >= Field.P) revert PublicInputOutOfField();
        }
        if (!commitmentTree.isKnownRoot(bytes32(inputs[Signals.ROOT]))) revert UnknownRoot();
        if (nullifierRegistry.isSpent(bytes32(inputs[Signals.NULLIFIER]))) revert NullifierAlreadySpent();
        if (inputs[Signals.TAG] != tag) revert TagMismatch();
        if (inputs[Signals.SCOPE] != scope) revert ScopeMismatch();
        if (inputs[Signals.CONTEXT] != context) revert ContextMismatch();
    }

    function _recordSpend(uint256[8] memory inputs, address relayer, uint256 fee, uint256 gasDrop) internal {
        bytes32 nullifier = bytes32(inputs[Signals.NULLIFIER]);
        bytes32[2] memory outLeaves = [bytes32(inputs[Signals.OUT_LEAVES]), bytes32(inputs[Signals.OUT_LEAVES + 1])];
        nullifierRegistry.record(nullifier);
        history = keccak256(abi.encode(history, nullifier, outLeaves, inputs[Signals.AMOUNT]));
        emit NoteSpent(nullifier, outLeaves, relayer, fee, gasDrop);
    }
}
