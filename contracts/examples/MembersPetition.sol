// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostApplication} from "../src/apps/GhostApplication.sol";

/// @title A petition that each member can sign once, without showing who signed
contract MembersPetition is GhostApplication {
    mapping(address => bool) public isMember;
    mapping(bytes32 dataHash => mapping(address => bool)) public hasSlip;
    mapping(bytes32 dataHash => uint256) public signatures;

    constructor(address vault_, address[] memory members) GhostApplication(vault_) {
        for (uint256 i; i < members.length; ++i) {
            isMember[members[i]] = true;
        }
    }

    function canCommit(address user, bytes32 dataHash) external view override returns (bool) {
        return isMember[user] && !hasSlip[dataHash][user];
    }

    function onCommit(address user, bytes32 dataHash, bytes calldata) external onlyVault {
        hasSlip[dataHash][user] = true;
    }

    function onReveal(address, bytes32 dataHash, bytes calldata) external onlyVault {
        ++signatures[dataHash];
    }

    function applicationInfo() external pure returns (string memory, string memory) {
        return ("Members' petition", "1");
    }
}
