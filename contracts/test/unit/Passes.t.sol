// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {AccessProofVerifier} from "../../src/passes/AccessProofVerifier.sol";
import {PersistentKeyVault} from "../../src/passes/PersistentKeyVault.sol";
import {Field} from "../../src/vault/Field.sol";
import {StandInVerifier} from "../support/StandIns.sol";
import {vm} from "../support/Vm.sol";
import {PoseidonT4} from "poseidon-solidity/PoseidonT4.sol";

contract PassesTest {
    bytes32 private constant CLASS = keccak256("Members");
    address private constant STRANGER = address(0xB0B);

    PersistentKeyVault private vault = new PersistentKeyVault(new StandInVerifier());
    AccessProofVerifier private verifier = new AccessProofVerifier(vault);
    AccessProofVerifier.Showing private showing =
        AccessProofVerifier.Showing(address(this), CLASS, "audience", "challenge", "nonce", address(0xA11CE));
    uint256[8] private inputs;
    uint256[2] private point;
    uint256[2][2] private points;

    function setUp() public {
        vault.grantNamed("Members", bytes32(uint256(5)), "");
        uint256 tag = Field.hash(abi.encode(address(this), CLASS));
        uint256 scope =
            Field.hash(abi.encode(block.chainid, vault, showing.audience, showing.challenge, showing.holderNonce));
        // A tree of one leaf has that leaf as its root.
        inputs = [PoseidonT4.hash([5, 1, tag]), 9, 0, 0, 1, tag, scope, Field.hash(abi.encode(showing.presenter))];
    }

    function accepts(AccessProofVerifier.Showing memory given) private view returns (bool) {
        return verifier.verifyAccess(point, points, point, inputs, given);
    }

    function test_everyInputButTheNullifierIsPinned() public {
        vm.assertTrue(accepts(showing));
        for (uint256 i; i < 8; ++i) {
            uint256 right = inputs[i];
            inputs[i] = right ^ 1;
            vm.assertTrue(accepts(showing) == (i == 1));
            inputs[i] = right + Field.P;
            vm.assertFalse(accepts(showing));
            inputs[i] = right;
        }
        point[0] = 1;
        vm.assertFalse(accepts(showing));
    }

    function test_everyPartOfAShowingIsPinned() public view {
        for (uint256 i; i < 6; ++i) {
            bytes memory changed = abi.encode(showing);
            changed[32 * i + 31] ^= 0x01;
            vm.assertFalse(accepts(abi.decode(changed, (AccessProofVerifier.Showing))));
        }
    }

    function test_onlyTheIssuerAddsToAClassOrRevokesIt() public {
        vm.prank(STRANGER);
        vault.grant(CLASS, bytes32(uint256(5)), "");
        vm.assertTrue(vault.commitmentTree().getLeaf(1) != bytes32(inputs[0]));
        vm.prank(STRANGER);
        vault.revoke(CLASS);
        vm.assertTrue(accepts(showing));

        vault.revoke(CLASS);
        vm.assertFalse(accepts(showing));
        vm.expectPartialRevert(PersistentKeyVault.ClassIsRevoked.selector);
        vault.grant(CLASS, bytes32(uint256(6)), "");
    }
}
