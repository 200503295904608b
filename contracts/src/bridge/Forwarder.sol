// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title The code of a one-use forwarder, which does only what its factory says
contract Forwarder {
    address private immutable factory = msg.sender;

    error OnlyFactory();

    receive() external payable {}

    /// @notice Makes one call, and reports how it went.
    function act(address target, uint256 value, bytes calldata data) external returns (bool, bytes memory) {
        if (msg.sender != factory) revert OnlyFactory();
        return target.call{value: value}(data);
    }
}
