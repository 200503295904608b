// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";

/// @title Unique items that anyone can mint, for trying the escrow
contract DemoArt is ERC721("Demo Art", "ART") {
    /// @notice The id of the newest item.
    uint256 public lastId;

    function mint(address to) external {
        _mint(to, ++lastId);
    }
}
