// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {IWarpRouter} from "./IWarpRouter.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";

/// @title Deploys one of Hyperlane's routers, sets it up and leaves it without an owner, in one transaction
/// @dev The router's code is too large to hold here, so callers bring it and its hash is pinned.
abstract contract RouterDeployer {
    /// @notice The gas that a message pays for on the other side, unless the issuer chooses. It covers a whole first
    /// delivery under the Amsterdam gas schedule, where each new storage slot costs about five times as much as before.
    uint256 public constant DELIVERY_GAS = 500_000;
    /// @notice The least that an issuer may choose.
    uint256 public constant MIN_DELIVERY_GAS = 150_000;
    /// @notice The most that an issuer may choose.
    uint256 public constant MAX_DELIVERY_GAS = 5_000_000;
    /// @notice A choice is a multiple of this, so that a client can compute every address that a true mirror can have.
    uint256 public constant DELIVERY_GAS_STEP = 50_000;

    /// @notice This chain's mailbox, whose default security module and hook the routers use.
    address public immutable mailbox;
    /// @notice The hash of the only creation code that is deployed.
    bytes32 public immutable codeHash;

    error WrongRouterCode();
    error InvalidDeliveryGas();

    constructor(address mailbox_, bytes32 codeHash_) {
        mailbox = mailbox_;
        codeHash = codeHash_;
    }

    function _deploy(bytes calldata code, bytes32 salt, bytes32 firstArgument) internal returns (address) {
        if (keccak256(code) != codeHash) revert WrongRouterCode();
        // The two ones are the scale: amounts are the same on both sides.
        return Create2.deploy(0, salt, bytes.concat(code, abi.encode(firstArgument, 1, 1, mailbox)));
    }

    function _setUp(address router, bytes memory initialization, uint32 domain, address peer, uint256 gas) internal {
        if (gas < MIN_DELIVERY_GAS || gas > MAX_DELIVERY_GAS || gas % DELIVERY_GAS_STEP != 0) {
            revert InvalidDeliveryGas();
        }
        Address.functionCall(router, initialization);
        IWarpRouter(router).enrollRemoteRouter(domain, bytes32(uint256(uint160(peer))));
        IWarpRouter(router).setDestinationGas(domain, gas);
        IWarpRouter(router).renounceOwnership();
    }
}
