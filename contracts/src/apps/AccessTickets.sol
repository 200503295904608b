// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostApplication} from "./GhostApplication.sol";

/// @title Tickets that can be used once, without showing which one was used
/// @notice An issuer commits tickets under a name. Revealing one admits an address, which a door then looks up.
/// @dev The data is `abi.encode(address issuer, string name)`. Tickets hide among those with the same data.
contract AccessTickets is GhostApplication {
    /// @notice How many tickets of a kind were used for a guest.
    mapping(bytes32 dataHash => mapping(address guest => uint256)) public admissions;

    event Admitted(bytes32 indexed dataHash, address indexed guest);

    error NotTheIssuer();

    constructor(address vault_) GhostApplication(vault_) {}

    function onCommit(address user, bytes32, bytes calldata data) external view onlyVault {
        (address issuer,) = abi.decode(data, (address, string));
        if (user != issuer) revert NotTheIssuer();
    }

    function onReveal(address recipient, bytes32 dataHash, bytes calldata) external onlyVault {
        ++admissions[dataHash][recipient];
        emit Admitted(dataHash, recipient);
    }

    function applicationInfo() external pure returns (string memory name, string memory version) {
        return ("Access tickets", "1");
    }
}
