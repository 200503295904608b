// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// @title A plain ERC-20 that the devnet's faucet mints
contract DemoAsset is ERC20, Ownable {
    uint8 private immutable tokenDecimals;

    constructor(string memory name_, string memory symbol_, uint8 decimals_) ERC20(name_, symbol_) Ownable(msg.sender) {
        tokenDecimals = decimals_;
    }

    /// @notice Gives each of them `amount`.
    function mint(address[] calldata holders, uint256 amount) external onlyOwner {
        for (uint256 i; i < holders.length; ++i) {
            _mint(holders[i], amount);
        }
    }

    function decimals() public view override returns (uint8) {
        return tokenDecimals;
    }
}
