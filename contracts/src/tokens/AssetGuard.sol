// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {PoseidonT3} from "poseidon-solidity/PoseidonT3.sol";

/// @title The assets that a vault accepts: the factory's tokens and the native coin
/// @dev Nothing is ever removed, since that would block reveals.
contract AssetGuard {
    /// @notice The only caller of `registerToken`.
    address public immutable factory = msg.sender;

    /// @notice `Poseidon(token, 0)`, or zero if the token is not registered. Reading it costs less than hashing.
    mapping(address token => uint256) public tokenIdHash;

    event TokenRegistered(address indexed token);

    error OnlyFactory();

    constructor(address nativeAssetHandler) {
        _register(nativeAssetHandler);
    }

    /// @notice Registers a token that the factory has just deployed.
    function registerToken(address token) external {
        if (msg.sender != factory) revert OnlyFactory();
        _register(token);
    }

    /// @notice Whether this is one of the factory's tokens, or the native coin's handler.
    function isRegistered(address token) external view returns (bool) {
        return tokenIdHash[token] != 0;
    }

    function _register(address token) private {
        tokenIdHash[token] = PoseidonT3.hash([uint256(uint160(token)), 0]);
        emit TokenRegistered(token);
    }
}
