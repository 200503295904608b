// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title What we call on Hyperlane's warp routers
interface IWarpRouter {
    function transferRemote(uint32 destination, bytes32 recipient, uint256 amount)
        external
        payable
        returns (bytes32 messageId);
    function quoteGasPayment(uint32 destination) external view returns (uint256);
    function enrollRemoteRouter(uint32 domain, bytes32 router) external;
    function setDestinationGas(uint32 domain, uint256 gas) external;
    function renounceOwnership() external;
}
