// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostVault} from "../../src/apps/GhostVault.sol";
import {Field} from "../../src/vault/Field.sol";
import {NoteVault} from "../../src/vault/NoteVault.sol";
import {ApplicationFixture} from "../support/ApplicationFixture.sol";
import {vm} from "../support/Vm.sol";
import {ReentrancyGuard} from "@openzeppelin/contracts/utils/ReentrancyGuard.sol";

/// @dev Has no `canCommit`. It notes the vault's state in each callback, and can call back or revert.
contract Spy {
    uint256 public leavesAtCommit;
    bytes32 public historyAtReveal;
    uint256 public reveals;
    bytes public answer;
    bytes private reentry;
    bool private refuses;

    function script(bytes memory reentry_, bool refuses_) external {
        (reentry, refuses) = (reentry_, refuses_);
    }

    function computeDataHash(bytes calldata data) external pure returns (bytes32) {
        return keccak256(data[:1]);
    }

    function onCommit(address, bytes32, bytes calldata) external {
        leavesAtCommit = GhostVault(msg.sender).commitmentTree().getTreeSize();
        act();
    }

    function onReveal(address, bytes32, bytes calldata) external {
        historyAtReveal = GhostVault(msg.sender).history();
        ++reveals;
        act();
    }

    function act() private {
        require(!refuses, "no");
        if (reentry.length > 0) (, answer) = msg.sender.call(reentry);
    }
}

/// @dev Answers `canCommit` as the data's hash says.
contract Picky {
    function computeDataHash(bytes calldata data) external pure returns (bytes32) {
        return bytes32(uint256(uint8(data[0])));
    }

    function canCommit(address, bytes32 answer) external pure returns (bytes32) {
        require(uint256(answer) != 3, "no");
        while (uint256(answer) == 4) {}
        return answer;
    }

    function onCommit(address, bytes32, bytes calldata) external {}
}

contract GhostVaultTest is ApplicationFixture {
    Spy private spy = new Spy();
    address private app = address(spy);

    function setUp() public {
        commit(app, "a");
        draft(app, RECIPIENT, "a");
    }

    function refused(bytes4 selector, address recipient, bytes memory data) private {
        vm.expectPartialRevert(selector);
        reveal(app, recipient, data);
    }

    function test_callbacksComeBeforeTheLeafAndBeforeTheNullifier() public {
        vm.assertEq(spy.leavesAtCommit(), 0);
        bytes32 history = vault.history();
        reveal(app, RECIPIENT, "a");
        vm.assertEq(spy.historyAtReveal(), history);
        vm.assertEq(vault.history(), keccak256(abi.encode(history, inputs[1], 0, 0, 1)));
        vm.assertTrue(isSpent());
        refused(NoteVault.NullifierAlreadySpent.selector, RECIPIENT, "a");
    }

    function test_aProofIsBoundToApplicationDataAndRecipient() public {
        refused(NoteVault.TagMismatch.selector, RECIPIENT, "b");
        refused(NoteVault.ContextMismatch.selector, RECIPIENT, "a, with the same hash");
        refused(NoteVault.ContextMismatch.selector, address(0xB0B), "a");
        point[0] = 1;
        refused(NoteVault.InvalidProof.selector, RECIPIENT, "a");
        app = address(new Spy());
        refused(NoteVault.TagMismatch.selector, RECIPIENT, "a");
    }

    function test_takesOnlyAWholeNoteOfOne() public {
        for (uint256 i = 2; i <= 4; ++i) {
            inputs[i] ^= 1;
            refused(GhostVault.NotAWholeNote.selector, RECIPIENT, "a");
            inputs[i] ^= 1;
        }
        inputs[1] += Field.P;
        refused(NoteVault.PublicInputOutOfField.selector, RECIPIENT, "a");
    }

    function test_refusesRecipientsThatWouldLoseIt() public {
        address[3] memory lost = [address(0), address(vault), app];
        for (uint256 i; i < 3; ++i) {
            draft(app, lost[i], "a");
            refused(GhostVault.InvalidPayee.selector, lost[i], "a");
        }
    }

    function test_noCallbackCanReenterEitherEntry() public {
        bytes[2] memory entries = [
            abi.encodeCall(vault.reveal, (point, points, point, inputs, app, RECIPIENT, "a")),
            abi.encodeCall(vault.commit, (app, bytes32(uint256(99)), "a", ""))
        ];
        bytes memory guarded = abi.encodePacked(ReentrancyGuard.ReentrancyGuardReentrantCall.selector);
        for (uint256 i; i < 2; ++i) {
            spy.script(entries[i], false);
            reveal(app, RECIPIENT, "a");
            vm.assertEq(spy.answer(), guarded);
            commit(app, "a");
            vm.assertEq(spy.answer(), guarded);
            draft(app, RECIPIENT, "a");
        }
        vm.assertEq(abi.encode(spy.reveals(), vault.commitmentTree().getTreeSize()), abi.encode(2, 3));
    }

    function test_aRevertingCallbackLosesNothing() public {
        spy.script("", true);
        refused(bytes4(keccak256("Error(string)")), RECIPIENT, "a");
        vm.expectPartialRevert(bytes4(keccak256("Error(string)")));
        commit(app, "a");
        vm.assertFalse(isSpent());
        spy.script("", false);
        reveal(app, RECIPIENT, "a");
        vm.assertEq(abi.encode(spy.reveals(), vault.commitmentTree().getTreeSize()), abi.encode(1, 1));
    }

    function test_canCommitMustSayTrueIfItExists() public {
        address picky = address(new Picky());
        commit(picky, hex"01");
        bytes1[4] memory refusals = [bytes1(0x00), 0x02, 0x03, 0x04];
        for (uint256 i; i < 4; ++i) {
            vm.expectPartialRevert(GhostVault.CommitRefused.selector);
            vault.commit{gas: 30_000_000}(picky, bytes32(uint256(77)), abi.encodePacked(refusals[i]), "");
        }
    }

    function test_limits() public {
        commit(app, new bytes(2048));
        vm.expectPartialRevert(GhostVault.DataTooLong.selector);
        commit(app, new bytes(2049));
        vm.expectPartialRevert(GhostVault.ApplicationHasNoCode.selector);
        commit(RECIPIENT, "a");
    }
}
