// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Approvals} from "./Approvals.sol";
import {IRevealPolicy} from "./IRevealPolicy.sol";

/// @title A dead man's switch
/// @notice Allows a spend that the owner approved, and any spend once the owner has been silent for long enough.
contract DMSRegistry is IRevealPolicy, Approvals {
    /// @notice Zero for an owner who never checked in.
    mapping(address owner => uint256) public lastCheckIn;

    event CheckedIn(address owner, uint256 time);

    /// @notice Starts the period of every switch of the caller's anew, also of one that had opened.
    function checkIn() external {
        lastCheckIn[msg.sender] = block.timestamp;
        _record(CheckedIn.selector, bytes32(block.timestamp));
        emit CheckedIn(msg.sender, block.timestamp);
    }

    /// @param policyParams `abi.encode(address owner, uint256 start, uint256 period)`
    function validate(bytes32 digest, bytes32, address, uint256, address, bytes calldata policyParams)
        external
        view
        returns (bool)
    {
        (address owner, uint256 start, uint256 period) = abi.decode(policyParams, (address, uint256, uint256));
        if (hasApproved[owner][digest]) return true;
        uint256 since = lastCheckIn[owner] > start ? lastCheckIn[owner] : start;
        // By subtraction, since `since + period` could overflow.
        return block.timestamp >= since && block.timestamp - since >= period;
    }
}
