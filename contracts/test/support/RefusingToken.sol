// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @dev An ERC-20 with a blocklist. A transfer to a listed recipient reverts with the data stored for that recipient.
contract RefusingToken {
    uint8 public constant decimals = 6;
    mapping(address => uint256) public balanceOf;
    mapping(address => bool) private isBlocked;
    mapping(address => bytes) private revertData;

    function blockRecipient(address recipient, bytes calldata data) external {
        isBlocked[recipient] = true;
        revertData[recipient] = data;
    }

    function allowance(address, address) external pure returns (uint256) {
        return type(uint256).max;
    }

    function mint(address to, uint256 amount) external {
        balanceOf[to] += amount;
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        return transferFrom(msg.sender, to, amount);
    }

    function transferFrom(address from, address to, uint256 amount) public returns (bool) {
        bytes memory data = revertData[to];
        if (isBlocked[to]) assembly { revert(add(data, 32), mload(data)) }
        balanceOf[from] -= amount;
        balanceOf[to] += amount;
        return true;
    }
}
