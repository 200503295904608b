// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostERC20} from "../tokens/GhostERC20.sol";
import {TokenRouter} from "@hyperlane-xyz/core/contracts/token/libs/TokenRouter.sol";

/// @title A Hyperlane warp router that mints and burns a ghost token
/// @notice The token must name it as a minter, and a sender approves it first, as for a collateral router. Its owner
/// chooses who may mint through it, so give the ownership up once the route is enrolled.
contract HypGhostERC20Synthetic is TokenRouter {
    /// @notice The ghost token, under the name by which warp clients ask for it.
    GhostERC20 public immutable wrappedToken;

    constructor(GhostERC20 token_, address mailbox_) TokenRouter(1, 1, mailbox_) {
        wrappedToken = token_;
    }

    /// @inheritdoc TokenRouter
    function token() public view override returns (address) {
        return address(wrappedToken);
    }

    /// @notice For warp clients that ask the router for a balance.
    function balanceOf(address account) external view returns (uint256) {
        return wrappedToken.balanceOf(account);
    }

    function _transferFromSender(uint256 amount) internal override {
        wrappedToken.burnFrom(msg.sender, amount);
    }

    function _transferTo(address recipient, uint256 amount) internal override {
        wrappedToken.mint(recipient, amount);
    }
}
