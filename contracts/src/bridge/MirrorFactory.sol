// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {RouterDeployer} from "./RouterDeployer.sol";

/// @title On a remote chain: deploys the mirror of a ghost token, which is Hyperlane's `HypERC20`
contract MirrorFactory is RouterDeployer {
    /// @notice The ghost tokens' chain.
    uint32 public immutable homeDomain;
    /// @notice By `keccak256(abi.encode(homeRouter, name, symbol, decimals))`, which is also the CREATE2 salt. For
    /// any other gas than `DELIVERY_GAS`, the key is `keccak256(abi.encode(thatKey, gas))`.
    mapping(bytes32 key => address) public mirrorOf;

    event MirrorDeployed(address indexed homeRouter, address mirror);

    constructor(address mailbox_, bytes32 codeHash_, uint32 homeDomain_) RouterDeployer(mailbox_, codeHash_) {
        homeDomain = homeDomain_;
    }

    /// @notice Anyone may call it: the same arguments always give the same mirror, which starts with no supply.
    function deployMirror(
        address homeRouter,
        string memory name,
        string memory symbol,
        uint8 decimals,
        bytes calldata code
    ) external returns (address mirror) {
        return deployMirrorWithGas(homeRouter, name, symbol, decimals, code, DELIVERY_GAS);
    }

    /// @notice `deployMirror`, with the gas that each message pays for on the home chain. Each amount of gas gives
    /// another mirror, so that nobody can choose it for the issuer by calling first.
    function deployMirrorWithGas(
        address homeRouter,
        string memory name,
        string memory symbol,
        uint8 decimals,
        bytes calldata code,
        uint256 gas
    ) public returns (address mirror) {
        bytes32 key = keccak256(abi.encode(homeRouter, name, symbol, decimals));
        if (gas != DELIVERY_GAS) key = keccak256(abi.encode(key, gas));
        mirror = _deploy(code, key, bytes32(uint256(decimals)));
        mirrorOf[key] = mirror;
        emit MirrorDeployed(homeRouter, mirror);
        _setUp(mirror, _initialization(name, symbol), homeDomain, homeRouter, gas);
    }

    function _initialization(string memory name, string memory symbol) private view returns (bytes memory) {
        return abi.encodeWithSignature(
            "initialize(uint256,string,string,address,address,address)", 0, name, symbol, 0, 0, this
        );
    }
}
