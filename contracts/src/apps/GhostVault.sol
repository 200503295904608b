// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Field} from "../vault/Field.sol";
import {ISpendVerifier} from "../vault/ISpendVerifier.sol";
import {NoteVault} from "../vault/NoteVault.sol";
import {Signals} from "../vault/Signals.sol";
import {IGhostApplication} from "./IGhostApplication.sol";

/// @title The vault for applications
/// @notice A note is worth 1, and stands for whatever its application makes of its data. It has no owner.
contract GhostVault is NoteVault {
    /// @notice The longest data, in bytes. Every client downloads all of it.
    uint256 public constant MAX_DATA_LENGTH = 2048;

    /// @notice What a tag was made from, without which a restored account could not use its note.
    event DataAttached(bytes32 indexed tag, address application, bytes data);
    /// @notice With `dataHash`, a client can check a tag without running the application.
    event ApplicationCommitted(uint256 leafIndex, address indexed application, address indexed user, bytes32 dataHash);
    event ApplicationRevealed(
        bytes32 nullifier, address indexed application, address indexed recipient, bytes32 dataHash
    );

    error ApplicationHasNoCode();
    error DataTooLong();
    error CommitRefused();
    error NotAWholeNote();
    error InvalidPayee(address payee);

    constructor(ISpendVerifier verifier_) NoteVault(verifier_) {}

    /// @notice Calls the application's `onCommit`, and then adds a note.
    function commit(address application, bytes32 commitment, bytes calldata data, bytes calldata memo)
        external
        nonReentrant
    {
        if (data.length > MAX_DATA_LENGTH) revert DataTooLong();
        bytes32 dataHash = _dataHash(application, data);
        if (!_canCommit(application, dataHash)) revert CommitRefused();
        IGhostApplication(application).onCommit(msg.sender, dataHash, data);

        uint256 tag = _tag(application, dataHash);
        emit DataAttached(bytes32(tag), application, data);
        emit ApplicationCommitted(_commitNote(commitment, 1, tag, memo), application, msg.sender, dataHash);
    }

    /// @notice Checks the proof, calls the application's `onReveal`, and then spends the note. Anyone may submit it.
    function reveal(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[8] memory publicInputs,
        address application,
        address recipient,
        bytes memory data
    ) external nonReentrant {
        if (!Signals.isWholeNoteOfOne(publicInputs)) revert NotAWholeNote();
        if (recipient == address(0) || recipient == address(this) || recipient == application) {
            revert InvalidPayee(recipient);
        }
        bytes32 dataHash = _dataHash(application, data);
        _checkProof(a, b, c, publicInputs, _tag(application, dataHash), _context(recipient, data));

        // The nullifier is still unspent here, so only the reentrancy guard stops a second reveal.
        IGhostApplication(application).onReveal(recipient, dataHash, data);
        _recordSpend(publicInputs, address(0), 0, 0);
        emit ApplicationRevealed(bytes32(publicInputs[Signals.NULLIFIER]), application, recipient, dataHash);
    }

    /// @dev Asked of the application: a caller's word for it would let "1 token" be revealed as "1,000".
    function _dataHash(address application, bytes memory data) private view returns (bytes32) {
        if (application.code.length == 0) revert ApplicationHasNoCode();
        return IGhostApplication(application).computeDataHash(data);
    }

    /// @dev An application without the function gives no answer at all. A revert with a reason is a refusal.
    function _canCommit(address application, bytes32 dataHash) private view returns (bool) {
        uint256 gasBefore = gasleft();
        (bool succeeded, bytes memory answer) =
            application.staticcall(abi.encodeCall(IGhostApplication.canCommit, (msg.sender, dataHash)));
        // Running out of gas gives no answer either, and must not pass for a missing function.
        if (answer.length == 0) return gasleft() > gasBefore / 8;
        return succeeded && answer.length >= 32 && bytes32(answer) == bytes32(uint256(1));
    }

    function _tag(address application, bytes32 dataHash) private pure returns (uint256) {
        return Field.hash(abi.encode(application, dataHash));
    }

    function _context(address recipient, bytes memory data) private view returns (uint256) {
        return Field.hash(abi.encode(block.chainid, address(this), recipient, keccak256(data)));
    }
}
