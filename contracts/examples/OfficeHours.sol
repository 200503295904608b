// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {IRevealPolicy} from "../src/policies/IRevealPolicy.sol";

/// @title Allows spends from one hour of the day up to another, in UTC
contract OfficeHours is IRevealPolicy {
    function validate(bytes32, bytes32, address, uint256, address, bytes calldata policyParams)
        external
        view
        returns (bool)
    {
        (uint256 opens, uint256 closes) = abi.decode(policyParams, (uint256, uint256));
        uint256 hour = (block.timestamp % 1 days) / 1 hours;
        return hour >= opens && hour < closes;
    }
}
