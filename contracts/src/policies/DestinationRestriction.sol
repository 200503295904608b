// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {IRevealPolicy} from "./IRevealPolicy.sol";

/// @title Allows payments to listed addresses only
/// @notice A relayer that takes a fee must be listed too. A private payment names the zero address as its payee.
contract DestinationRestriction is IRevealPolicy {
    /// @param policyParams `abi.encode(address[] allowed)`
    function validate(bytes32, bytes32, address recipient, uint256, address, bytes calldata policyParams)
        external
        pure
        returns (bool)
    {
        address[] memory allowed = abi.decode(policyParams, (address[]));
        for (uint256 i; i < allowed.length; ++i) {
            if (allowed[i] == recipient) return true;
        }
        return false;
    }
}
