// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {IRevealPolicy} from "./IRevealPolicy.sol";

/// @title Allows spends between two times
/// @notice Once `notAfter` has passed, the note is lost for good.
contract TimelockExpiry is IRevealPolicy {
    /// @param policyParams `abi.encode(uint256 notBefore, uint256 notAfter)`, both inclusive. A `notAfter` of zero
    /// never comes.
    function validate(bytes32, bytes32, address, uint256, address, bytes calldata policyParams)
        external
        view
        returns (bool)
    {
        (uint256 notBefore, uint256 notAfter) = abi.decode(policyParams, (uint256, uint256));
        return block.timestamp >= notBefore && (notAfter == 0 || block.timestamp <= notAfter);
    }
}
