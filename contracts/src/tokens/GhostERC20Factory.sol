// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {VaultOwned} from "../vault/VaultOwned.sol";
import {AssetGuard} from "./AssetGuard.sol";
import {GhostERC20} from "./GhostERC20.sol";

/// @title Deploys ghost tokens at CREATE2 addresses, for anyone
contract GhostERC20Factory is VaultOwned {
    /// @notice "GHST". As bytes 20 to 23 of a salt, it reserves the salt for the address in bytes 0 to 19.
    bytes4 public constant RESERVED_SALT_MARKER = 0x47485354;

    /// @notice Lists the tokens deployed here.
    AssetGuard public immutable assetGuard;

    event TokenDeployed(
        address indexed tokenAddress, address indexed deployer, string name, string symbol, uint8 decimals, bytes32 salt
    );

    error SaltReserved(address deployer);
    error TokenAlreadyDeployed(address token);

    constructor(address nativeAssetHandler) {
        assetGuard = new AssetGuard(nativeAssetHandler);
    }

    /// @notice Deploys and registers a token owned by the caller.
    /// @param salt Used as given. Anyone can copy a plain salt from the mempool and take its address; a reserved
    /// one, `deployer ++ RESERVED_SALT_MARKER ++ nonce`, works for that deployer only.
    function deployToken(string calldata name, string calldata symbol, uint8 decimals, bytes32 salt)
        external
        returns (address token)
    {
        if (bytes4(salt << 160) == RESERVED_SALT_MARKER && address(bytes20(salt)) != msg.sender) {
            revert SaltReserved(address(bytes20(salt)));
        }
        bytes memory code = bytes.concat(tokenCreationCode(), abi.encode(name, symbol, decimals));
        // A CREATE2 collision would use up all gas, and name no cause.
        token = Create2.computeAddress(salt, keccak256(code));
        if (token.code.length != 0) revert TokenAlreadyDeployed(token);

        Create2.deploy(0, salt, code);
        assetGuard.registerToken(token);
        GhostERC20(token).transferOwnership(msg.sender);
        emit TokenDeployed(token, msg.sender, name, symbol, decimals, salt);
    }

    /// @notice A token's init code is this, followed by `abi.encode(name, symbol, decimals)`.
    function tokenCreationCode() public pure returns (bytes memory) {
        return type(GhostERC20).creationCode;
    }
}
