// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {IERC1155} from "@openzeppelin/contracts/token/ERC1155/IERC1155.sol";
import {IERC1155Receiver} from "@openzeppelin/contracts/token/ERC1155/IERC1155Receiver.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {IERC721Receiver} from "@openzeppelin/contracts/token/ERC721/IERC721Receiver.sol";
import {ERC165, IERC165} from "@openzeppelin/contracts/utils/introspection/ERC165.sol";
import {GhostApplication} from "./GhostApplication.sol";

/// @title Holds ERC-721 and ERC-1155 items for whoever holds their notes
/// @notice A note hides only among notes of the same collection, id and amount, so a unique item identifies its note.
/// @dev The data is `abi.encode(uint256 standard, address collection, uint256 id, uint256 amount)`, where `standard` is
/// 721 or 1155. The committer approves this contract first.
contract ItemEscrow is GhostApplication, ERC165, IERC721Receiver, IERC1155Receiver {
    error InvalidItem();
    error ItemNotReceived();
    error OnlyByCommit();

    constructor(address vault_) GhostApplication(vault_) {}

    function onCommit(address user, bytes32, bytes calldata data) external onlyVault {
        (uint256 standard, address collection, uint256 id, uint256 amount) = _decode(data);
        if (standard == 721) {
            // Otherwise a collection that ignores a transfer could give one item a second note.
            if (IERC721(collection).ownerOf(id) != user) revert ItemNotReceived();
            IERC721(collection).safeTransferFrom(user, address(this), id);
            if (IERC721(collection).ownerOf(id) != address(this)) revert ItemNotReceived();
        } else {
            uint256 held = IERC1155(collection).balanceOf(address(this), id);
            IERC1155(collection).safeTransferFrom(user, address(this), id, amount, "");
            if (IERC1155(collection).balanceOf(address(this), id) != held + amount) revert ItemNotReceived();
        }
    }

    /// @dev A recipient that cannot hold the item undoes the reveal.
    function onReveal(address recipient, bytes32, bytes calldata data) external onlyVault {
        (uint256 standard, address collection, uint256 id, uint256 amount) = _decode(data);
        if (standard == 721) IERC721(collection).safeTransferFrom(address(this), recipient, id);
        else IERC1155(collection).safeTransferFrom(address(this), recipient, id, amount, "");
    }

    function applicationInfo() external pure returns (string memory name, string memory version) {
        return ("Item escrow", "1");
    }

    /// @notice Refuses an item that is sent directly: it would have no note, and could never leave.
    function onERC721Received(address operator, address, uint256, bytes calldata) external view returns (bytes4) {
        if (operator != address(this)) revert OnlyByCommit();
        return this.onERC721Received.selector;
    }

    /// @notice Refuses items that are sent directly.
    function onERC1155Received(address operator, address, uint256, uint256, bytes calldata)
        external
        view
        returns (bytes4)
    {
        if (operator != address(this)) revert OnlyByCommit();
        return this.onERC1155Received.selector;
    }

    /// @notice Refuses every batch.
    function onERC1155BatchReceived(address, address, uint256[] calldata, uint256[] calldata, bytes calldata)
        external
        pure
        returns (bytes4)
    {
        revert OnlyByCommit();
    }

    function supportsInterface(bytes4 id) public view override(ERC165, IERC165) returns (bool) {
        return id == type(IERC1155Receiver).interfaceId || super.supportsInterface(id);
    }

    /// @dev One item has one encoding, so that equal items share a tag.
    function _decode(bytes calldata data)
        private
        pure
        returns (uint256 standard, address collection, uint256 id, uint256 amount)
    {
        if (data.length != 128) revert InvalidItem();
        (standard, collection, id, amount) = abi.decode(data, (uint256, address, uint256, uint256));
        if (!(standard == 721 && amount == 1) && !(standard == 1155 && amount > 0)) revert InvalidItem();
    }
}
