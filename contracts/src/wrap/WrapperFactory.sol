// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {CommitRevealVault} from "../vault/CommitRevealVault.sol";
import {GhostWrapper} from "./GhostWrapper.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";

/// @title Makes the one ghost wrapper of any ERC-20, for anyone
contract WrapperFactory {
    struct Wrapping {
        address underlying;
        address wrapper;
        address token;
    }

    /// @dev With "Ghost " in front, a name still fits the 31 bytes that EIP-712 domains are kept in.
    uint256 private constant MAX_TEXT_LENGTH = 25;

    /// @notice The token vault.
    CommitRevealVault public immutable vault;
    /// @notice Zero until it is made.
    mapping(address underlying => GhostWrapper) public wrapperOf;
    Wrapping[] private wrappings;

    event WrapperCreated(address indexed underlying, address wrapper, address token);

    error WrapperExists();
    error NotWrappable();

    constructor(CommitRevealVault vault_) {
        vault = vault_;
    }

    /// @notice The token must give its decimals, and not be a ghost token itself.
    function createWrapper(address underlying) external returns (GhostWrapper wrapper) {
        if (address(wrapperOf[underlying]) != address(0)) revert WrapperExists();
        (bool answered, bytes memory decimals) = underlying.staticcall(abi.encodeCall(IERC20Metadata.decimals, ()));
        if (!answered || decimals.length != 32 || vault.assetGuard().isRegistered(underlying)) revert NotWrappable();
        string memory name = string.concat("Ghost ", _text(underlying, IERC20Metadata.name.selector));
        string memory symbol = string.concat("g", _text(underlying, IERC20Metadata.symbol.selector));

        wrapper = new GhostWrapper(vault, IERC20(underlying), name, symbol, abi.decode(decimals, (uint8)));
        wrapperOf[underlying] = wrapper;
        wrappings.push(Wrapping(underlying, address(wrapper), address(wrapper.token())));
        emit WrapperCreated(underlying, address(wrapper), address(wrapper.token()));
    }

    /// @notice Up to `limit` wrappers from position `start` on, oldest first.
    function page(uint256 start, uint256 limit) external view returns (Wrapping[] memory found) {
        uint256 left = start < wrappings.length ? wrappings.length - start : 0;
        found = new Wrapping[](left < limit ? left : limit);
        for (uint256 i; i < found.length; ++i) {
            found[i] = wrappings[start + i];
        }
    }

    /// @dev Older tokens answer with a `bytes32`, or not at all.
    function _text(address underlying, bytes4 selector) private view returns (string memory) {
        (bool answered, bytes memory text) = underlying.staticcall(abi.encodeWithSelector(selector));
        if (!answered || text.length < 32) return "Token";
        if (text.length > 32) text = abi.decode(text, (bytes));
        uint256 length;
        while (length < text.length && length < MAX_TEXT_LENGTH && text[length] != 0) ++length;
        assembly ("memory-safe") {
            mstore(text, length)
        }
        return string(text);
    }
}
