// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {AssetGuard} from "../tokens/AssetGuard.sol";
import {GhostERC20} from "../tokens/GhostERC20.sol";
import {RouterDeployer} from "./RouterDeployer.sol";

/// @title Lets an issuer open a route for their ghost token, which is locked here while its mirror is abroad
contract RouteFactory is RouterDeployer {
    struct Route {
        address token;
        uint32 domain;
        /// Hyperlane's `HypERC20Collateral`.
        address router;
        address mirror;
    }

    /// @notice Lists the tokens that can have a route.
    AssetGuard public immutable assetGuard;
    /// @notice Zero where there is no route.
    mapping(address token => mapping(uint32 domain => address)) public routerOf;
    Route[] private routes;

    event RouteOpened(address indexed token, uint32 indexed domain, address router, address mirror);

    error NotTheTokensOwner();
    error RouteExists();

    constructor(address mailbox_, bytes32 codeHash_, AssetGuard assetGuard_) RouterDeployer(mailbox_, codeHash_) {
        assetGuard = assetGuard_;
    }

    /// @notice Opens a route for good. The router is at the CREATE2 address of this factory, with `domain` as the salt.
    /// @param mirror This chain cannot check it. Clients do, against the other chain's `MirrorFactory`.
    function openRoute(address token, uint32 domain, address mirror, bytes calldata code)
        external
        returns (address router)
    {
        return openRouteWithGas(token, domain, mirror, code, DELIVERY_GAS);
    }

    /// @notice `openRoute`, with the gas that each message pays for on the other chain.
    function openRouteWithGas(address token, uint32 domain, address mirror, bytes calldata code, uint256 gas)
        public
        returns (address router)
    {
        if (!assetGuard.isRegistered(token) || GhostERC20(token).owner() != msg.sender) {
            revert NotTheTokensOwner();
        }
        if (routerOf[token][domain] != address(0)) revert RouteExists();
        router = _deploy(code, bytes32(uint256(domain)), bytes32(uint256(uint160(token))));
        routerOf[token][domain] = router;
        routes.push(Route(token, domain, router, mirror));
        emit RouteOpened(token, domain, router, mirror);
        bytes memory initialization = abi.encodeWithSignature("initialize(address,address,address)", 0, 0, this);
        _setUp(router, initialization, domain, mirror, gas);
    }

    /// @notice Up to `limit` routes from position `start` on, oldest first.
    function page(uint256 start, uint256 limit) external view returns (Route[] memory found) {
        uint256 left = start < routes.length ? routes.length - start : 0;
        found = new Route[](left < limit ? left : limit);
        for (uint256 i; i < found.length; ++i) {
            found[i] = routes[start + i];
        }
    }
}
