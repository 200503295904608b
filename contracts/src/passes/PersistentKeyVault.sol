// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Field} from "../vault/Field.sol";
import {ISpendVerifier} from "../vault/ISpendVerifier.sol";
import {NoteVault} from "../vault/NoteVault.sol";

/// @title The vault for passes, which are shown and never spent
/// @notice Passes of one issuer and `dataHash` form a class. Only that issuer adds to it or revokes it.
contract PersistentKeyVault is NoteVault {
    /// @notice The longest name of a class, in bytes.
    uint256 public constant MAX_NAME_LENGTH = 256;

    /// @notice Whether a class was revoked, which is for good.
    mapping(bytes32 tag => bool) public isRevoked;

    /// @notice What a tag was made from, without which a restored account could not use its pass.
    event PassAttached(bytes32 indexed tag, address issuer, bytes32 dataHash);
    /// @notice The text whose hash is a `dataHash`.
    event ClassNamed(string name);
    event ClassRevoked(bytes32 tag);

    error ClassIsRevoked();
    error DataTooLong();

    constructor(ISpendVerifier verifier_) NoteVault(verifier_) {}

    /// @notice Adds a pass to the caller's class.
    function grant(bytes32 dataHash, bytes32 commitment, bytes calldata memo) public {
        bytes32 tag = tagOf(msg.sender, dataHash);
        if (isRevoked[tag]) revert ClassIsRevoked();
        emit PassAttached(tag, msg.sender, dataHash);
        _commitNote(commitment, 1, uint256(tag), memo);
    }

    /// @notice Like `grant`, for the class whose `dataHash` is the hash of `name`, so that holders can read it.
    function grantNamed(string calldata name, bytes32 commitment, bytes calldata memo) external {
        if (bytes(name).length > MAX_NAME_LENGTH) revert DataTooLong();
        emit ClassNamed(name);
        grant(keccak256(bytes(name)), commitment, memo);
    }

    /// @notice Revokes every pass of the caller's class. One pass cannot be revoked alone: no showing names its pass.
    function revoke(bytes32 dataHash) external {
        bytes32 tag = tagOf(msg.sender, dataHash);
        isRevoked[tag] = true;
        emit ClassRevoked(tag);
    }

    /// @notice The tag of a class.
    function tagOf(address issuer, bytes32 dataHash) public pure returns (bytes32) {
        return bytes32(Field.hash(abi.encode(issuer, dataHash)));
    }
}
