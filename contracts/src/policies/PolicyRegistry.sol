// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

/// @title A list of policies, for discovery only
/// @notice Anyone can list any contract under any name, so a listing vouches for nothing. The vault never reads it.
contract PolicyRegistry {
    struct Listing {
        address policy;
        address lister;
        string name;
        /// The Solidity types that its parameters encode, such as "uint256 limit".
        string paramTypes;
    }

    /// @notice The longest name, and the longest list of types, in bytes.
    uint256 public constant MAX_TEXT_LENGTH = 256;

    Listing[] private listings;

    event PolicyListed(address indexed policy, address indexed lister, string name, string paramTypes);

    error PolicyHasNoCode();
    error ListingTooLong();

    /// @notice Adds a listing. It cannot be changed or removed.
    function list(address policy, string calldata name, string calldata paramTypes) external {
        if (policy.code.length == 0) revert PolicyHasNoCode();
        if (bytes(name).length > MAX_TEXT_LENGTH || bytes(paramTypes).length > MAX_TEXT_LENGTH) {
            revert ListingTooLong();
        }
        listings.push(Listing(policy, msg.sender, name, paramTypes));
        emit PolicyListed(policy, msg.sender, name, paramTypes);
    }

    /// @notice The number of listings.
    function count() external view returns (uint256) {
        return listings.length;
    }

    /// @notice Up to `limit` listings from position `start` on, oldest first.
    function page(uint256 start, uint256 limit) external view returns (Listing[] memory found) {
        uint256 left = start < listings.length ? listings.length - start : 0;
        found = new Listing[](left < limit ? left : limit);
        for (uint256 i; i < found.length; ++i) {
            found[i] = listings[start + i];
        }
    }
}
