// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC20Burnable} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Burnable.sol";
import {ERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Permit.sol";
import {ICommitRevealVault} from "../vault/ICommitRevealVault.sol";
import {VaultOwned} from "../vault/VaultOwned.sol";

/// @title An ERC-20 that its vault can burn into notes and mint back
/// @notice The owner mints, names further minters and can renounce. It has no power over balances or reveals.
contract GhostERC20 is ERC20Burnable, ERC20Permit, Ownable {
    /// @notice Public supply plus what is in the vault stays below this, so that minting back can never overflow.
    uint256 public constant SUPPLY_LIMIT = 2 ** 208;

    /// @notice The vault. Its power to mint back what it burned cannot be revoked or capped.
    address public immutable vault;
    uint8 private immutable tokenDecimals;

    /// @notice Whether holders can commit this token.
    bool public ghostEnabled;
    /// @notice Who, beside the owner, can mint. Minters outlast the owner's renouncing.
    mapping(address account => bool) public isMinter;

    event GhostEnabled();
    event MinterSet(address indexed minter, bool allowed);

    error OnlyVault();
    error NotMinter();
    error GhostAlreadyEnabled();
    error GhostNotEnabled();
    error SupplyLimitExceeded();

    modifier onlyVault() {
        if (msg.sender != vault) revert OnlyVault();
        _;
    }

    /// @dev The vault comes from the factory, because the CREATE2 address may depend on these three arguments only.
    constructor(string memory name_, string memory symbol_, uint8 decimals_)
        ERC20(name_, symbol_)
        ERC20Permit(name_)
        Ownable(msg.sender)
    {
        vault = VaultOwned(msg.sender).vault();
        tokenDecimals = decimals_;
    }

    /// @notice Lets holders commit this token. It cannot be undone.
    function enableGhost() external onlyOwner {
        if (ghostEnabled) revert GhostAlreadyEnabled();
        ghostEnabled = true;
        emit GhostEnabled();
    }

    /// @notice Creates new supply. For the owner and the minters.
    function mint(address to, uint256 amount) external {
        if (msg.sender != owner() && !isMinter[msg.sender]) revert NotMinter();
        uint256 issued = totalSupply() + ICommitRevealVault(vault).outstanding(address(this));
        if (amount >= SUPPLY_LIMIT - issued) revert SupplyLimitExceeded();
        _mint(to, amount);
    }

    /// @notice Names a further minter, such as a bridge, or removes one.
    function setMinter(address minter, bool allowed) external onlyOwner {
        _setMinter(minter, allowed);
    }

    /// @notice Gives up the caller's place among the minters.
    function renounceMinter() external {
        _setMinter(msg.sender, false);
    }

    /// @notice Burns a commit against the holder's allowance to the vault.
    function vaultBurn(address holder, uint256 amount) external onlyVault {
        if (!ghostEnabled) revert GhostNotEnabled();
        burnFrom(holder, amount);
    }

    /// @notice Mints a reveal.
    function vaultMint(address to, uint256 amount) external onlyVault {
        _mint(to, amount);
    }

    /// @inheritdoc ERC20
    function decimals() public view override returns (uint8) {
        return tokenDecimals;
    }

    function _setMinter(address minter, bool allowed) private {
        isMinter[minter] = allowed;
        emit MinterSet(minter, allowed);
    }
}
