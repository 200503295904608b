// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostERC20} from "../tokens/GhostERC20.sol";
import {CommitRevealVault} from "../vault/CommitRevealVault.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {ReentrancyGuard} from "@openzeppelin/contracts/utils/ReentrancyGuard.sol";

/// @title Holds an ERC-20, one for one, behind a ghost token that nobody else can mint
/// @notice It keeps count in units, not shares, so a rebasing token's gains stay here for good and its losses fall on
/// whoever unwraps last.
contract GhostWrapper is ReentrancyGuard {
    using SafeERC20 for IERC20;

    /// @notice The token that is held.
    IERC20 public immutable underlying;
    /// @notice Its ghost token.
    GhostERC20 public immutable token;
    CommitRevealVault private immutable vault;

    event Wrapped(address indexed from, uint256 amount);
    event Unwrapped(address indexed to, uint256 amount);

    error InexactTransfer();
    error InvalidPayee(address payee);

    constructor(
        CommitRevealVault vault_,
        IERC20 underlying_,
        string memory name,
        string memory symbol,
        uint8 decimals
    ) {
        vault = vault_;
        underlying = underlying_;
        // A reserved salt, so that nobody can take the token's address first.
        bytes32 salt = bytes32(abi.encodePacked(this, vault_.factory().RESERVED_SALT_MARKER(), uint64(0)));
        token = GhostERC20(vault_.factory().deployToken(name, symbol, decimals, salt));
        token.enableGhost();
        token.setMinter(address(this), true);
        token.renounceOwnership();
        token.approve(address(vault_), type(uint256).max);
    }

    /// @notice Takes `amount` of the underlying token, against the caller's allowance, and mints as much.
    function wrap(uint256 amount, address to) external nonReentrant {
        _checkPayee(to);
        _wrap(amount, to);
    }

    /// @notice Wraps straight into a note.
    function wrapAndCommit(uint256 amount, bytes32 commitment, bytes calldata memo) external nonReentrant {
        _wrap(amount, address(this));
        vault.commitNote(commitment, address(token), amount, address(0), "", memo);
    }

    /// @notice Burns `amount` of the ghost token, against the caller's allowance, and pays out as much.
    function unwrap(uint256 amount, address to) external nonReentrant {
        _checkPayee(to);
        token.burnFrom(msg.sender, amount);
        emit Unwrapped(to, amount);
        underlying.safeTransfer(to, amount);
    }

    /// @dev A token that takes a fee is refused, since a note's value is fixed before the transfer.
    function _wrap(uint256 amount, address to) private {
        uint256 held = underlying.balanceOf(address(this));
        underlying.safeTransferFrom(msg.sender, address(this), amount);
        if (underlying.balanceOf(address(this)) != held + amount) revert InexactTransfer();
        emit Wrapped(msg.sender, amount);
        token.mint(to, amount);
    }

    function _checkPayee(address to) private view {
        if (
            to == address(0) || to == address(this) || to == address(token) || to == address(underlying)
                || to == address(vault)
        ) revert InvalidPayee(to);
    }
}
