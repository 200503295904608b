// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @dev Like USDT and MKR: returns nothing, changes an allowance only by way of zero, and has a `bytes32` symbol and
/// no name. It can also take a fee, or call back.
contract OddToken {
    bytes32 public constant symbol = "ODD";
    uint8 public constant decimals = 6;
    mapping(address => uint256) public balanceOf;
    mapping(address => mapping(address => uint256)) public allowance;
    uint256 private fee;
    bytes private callback;

    function mint(address to, uint256 amount) external {
        balanceOf[to] += amount;
    }

    function script(uint256 fee_, bytes calldata callback_) external {
        (fee, callback) = (fee_, callback_);
    }

    function approve(address spender, uint256 amount) external {
        require(amount == 0 || allowance[msg.sender][spender] == 0);
        allowance[msg.sender][spender] = amount;
    }

    function transfer(address to, uint256 amount) external {
        move(msg.sender, to, amount);
    }

    function transferFrom(address from, address to, uint256 amount) external {
        allowance[from][msg.sender] -= amount;
        move(from, to, amount);
    }

    function move(address from, address to, uint256 amount) private {
        balanceOf[from] -= amount;
        balanceOf[to] += amount - fee;
        if (callback.length == 0) return;
        (bool succeeded, bytes memory reason) = msg.sender.call(callback);
        if (!succeeded) assembly { revert(add(reason, 32), mload(reason)) }
    }
}
