// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title A contract wallet that makes all of its owner's calls or none
contract BatchAccount {
    struct Call {
        address to;
        bytes data;
    }

    address private immutable owner = msg.sender;

    function execute(Call[] calldata calls) external {
        require(msg.sender == owner);
        for (uint256 i = 0; i < calls.length; i++) {
            (bool success,) = calls[i].to.call(calls[i].data);
            require(success);
        }
    }
}
