// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Approvals} from "./Approvals.sol";
import {IRevealPolicy} from "./IRevealPolicy.sol";

/// @title Allows a spend that enough witnesses have approved
contract ThresholdWitness is IRevealPolicy, Approvals {
    /// @notice With more, the policy could run out of gas.
    uint256 public constant MAX_WITNESSES = 16;

    /// @param policyParams `abi.encode(uint256 threshold, address[] witnesses)`. The witnesses are strictly
    /// ascending, so that none counts twice.
    function validate(bytes32 digest, bytes32, address, uint256, address, bytes calldata policyParams)
        external
        view
        returns (bool)
    {
        (uint256 threshold, address[] memory witnesses) = abi.decode(policyParams, (uint256, address[]));
        if (threshold == 0 || witnesses.length > MAX_WITNESSES) return false;
        uint256 approvals;
        for (uint256 i; i < witnesses.length; ++i) {
            if (i > 0 && witnesses[i] <= witnesses[i - 1]) return false;
            if (hasApproved[witnesses[i]][digest]) ++approvals;
        }
        return approvals >= threshold;
    }
}
