// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostVault} from "../../src/apps/GhostVault.sol";
import {IGhostApplication} from "../../src/apps/IGhostApplication.sol";
import {Field} from "../../src/vault/Field.sol";
import {StandInVerifier} from "./StandIns.sol";

/// @dev An applications' vault, and reveals for it by the protocol's formulas.
abstract contract ApplicationFixture {
    address internal constant RECIPIENT = address(0xA11CE);

    GhostVault internal vault = new GhostVault(new StandInVerifier());
    uint256[8] internal inputs;
    uint256[2] internal point;
    uint256[2][2] internal points;
    uint256 private counter;

    function commit(address application, bytes memory data) internal {
        vault.commit(application, bytes32(++counter), data, "");
    }

    function draft(address application, address recipient, bytes memory data) internal {
        uint256 tag = Field.hash(abi.encode(application, IGhostApplication(application).computeDataHash(data)));
        uint256 context = Field.hash(abi.encode(block.chainid, vault, recipient, keccak256(data)));
        inputs = [uint256(vault.commitmentTree().getRoot()), ++counter, 0, 0, 1, tag, vault.scope(), context];
    }

    function reveal(address application, address recipient, bytes memory data) internal {
        vault.reveal(point, points, point, inputs, application, recipient, data);
    }

    function isSpent() internal view returns (bool) {
        return vault.nullifierRegistry().isSpent(bytes32(inputs[1]));
    }
}
