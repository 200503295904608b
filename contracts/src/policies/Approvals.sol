// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title Who has approved which spend
abstract contract Approvals {
    /// @notice Asking a node about your own digest tells it which spend is yours. Read the logs instead.
    mapping(address approver => mapping(bytes32 digest => bool)) public hasApproved;

    /// @notice A running hash of this contract's events, by which a client checks the logs that it read.
    bytes32 public history;

    event Approved(address approver, bytes32 digest);

    /// @notice Approves one spend, for good. Its digest fixes the note, the amounts, the payees and the deadline.
    function approve(bytes32 digest) external {
        hasApproved[msg.sender][digest] = true;
        _record(Approved.selector, digest);
        emit Approved(msg.sender, digest);
    }

    function _record(bytes32 topic, bytes32 value) internal {
        history = keccak256(abi.encode(history, topic, msg.sender, value));
    }
}
