// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @dev Its name is longer than a wrapper keeps, and the cut falls inside a character.
contract NamedToken {
    string public constant name = unicode"日本円ステーブルコイン";
    string public constant symbol = "JPYC";
    uint8 public constant decimals = 18;
    mapping(address => uint256) public balanceOf;

    function allowance(address, address) external pure returns (uint256) {
        return type(uint256).max;
    }

    /// @dev Makes the tokens that it is asked for.
    function transferFrom(address, address to, uint256 amount) external {
        balanceOf[to] += amount;
    }
}
