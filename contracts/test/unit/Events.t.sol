// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Fixture} from "../support/Fixture.sol";
import {ScriptedPolicy} from "../support/StandIns.sol";
import {Vm, vm} from "../support/Vm.sol";

/// @dev Signatures are spelled out, so that a change to the published interface fails here.
contract EventsTest is Fixture {
    bytes32 private constant COMMITMENT = bytes32(uint256(7));
    bytes32 private constant NOTE_ADDED = keccak256("NoteAdded(uint256,bytes32,bytes32,bytes)");
    bytes32 private constant NOTE_SPENT = keccak256("NoteSpent(bytes32,bytes32[2],address,uint256,uint256)");
    bytes32 private constant INSERTED = keccak256("CommitmentInserted(bytes32,uint256,address,uint256)");
    bytes32 private constant SENDER = keccak256("CommitSender(uint256,address)");
    bytes32 private constant ATTACHED = keccak256("PolicyAttached(bytes32,address,address,bytes)");
    bytes32 private constant REVEALED = keccak256("Revealed(bytes32,address,address,uint256)");
    bytes32 private constant JOINED = keccak256("NotesJoined(bytes32[4])");

    bytes[] private expected;

    function setUp() public override {
        super.setUp();
        commit(address(0), 100);
    }

    function logged(bytes memory topics, bytes memory data) private {
        expected.push(abi.encode(topics, data));
    }

    /// @dev The vault logged what is expected, in that order, and nothing else.
    function assertLogs() private {
        Vm.Log[] memory logs = vm.getRecordedLogs();
        uint256 count;
        for (uint256 i; i < logs.length; ++i) {
            if (logs[i].emitter != address(vault)) continue;
            vm.assertEq(abi.encode(abi.encodePacked(logs[i].topics), logs[i].data), expected[count++]);
        }
        vm.assertEq(count, expected.length);
    }

    function test_aPlainCommit() public {
        draft(address(token), 0);
        vm.recordLogs();
        vault.commit(COMMITMENT, address(token), 5);
        logged(abi.encode(NOTE_ADDED), abi.encode(1, tree.getLeaf(1), inputs[5], ""));
        logged(abi.encode(INSERTED, COMMITMENT, token), abi.encode(1, 5));
        logged(abi.encode(SENDER), abi.encode(1, this));
        assertLogs();
    }

    function test_aNativeCommitUnderAPolicyNamesTheHandler() public {
        (terms.policyId, terms.policyParams) = (address(tree), "terms");
        bind();
        bytes32 before = vault.history();
        vm.recordLogs();
        vault.commitNote{value: 5}(COMMITMENT, address(0), 5, address(tree), "terms", "memo");
        logged(abi.encode(ATTACHED, inputs[5]), abi.encode(handler, tree, "terms"));
        logged(abi.encode(NOTE_ADDED), abi.encode(1, tree.getLeaf(1), inputs[5], "memo"));
        logged(abi.encode(INSERTED, COMMITMENT, handler), abi.encode(1, 5));
        logged(abi.encode(SENDER), abi.encode(1, this));
        assertLogs();
        vm.assertEq(vault.history(), keccak256(abi.encode(before, tree.getLeaf(1), inputs[5], keccak256("memo"))));
    }

    function test_aRelayedSpendWhoseOutputsKeepThePolicysTag() public {
        draft(address(0), 60);
        (terms.policyId, terms.policyParams) = (address(new ScriptedPolicy()), abi.encode(ScriptedPolicy.Answer.Allow));
        (terms.relayer, terms.fee, terms.gasDrop) = (RELAYER, 10, 3);
        (inputs[2], inputs[3], terms.memos[0], terms.memos[1]) = (11, 12, "first", "second");
        bind();
        vm.recordLogs();
        submit();
        logged(abi.encode(NOTE_SPENT), abi.encode(inputs[1], 11, 12, RELAYER, 10, 3));
        logged(abi.encode(NOTE_ADDED), abi.encode(1, 11, inputs[5], "first"));
        logged(abi.encode(NOTE_ADDED), abi.encode(2, 12, inputs[5], "second"));
        logged(abi.encode(REVEALED, inputs[1], RECIPIENT), abi.encode(handler, 60));
        assertLogs();
    }

    function test_aPrivatePaymentRevealsNothingToTheZeroAddress() public {
        draft(address(token), 0);
        (terms.recipient, inputs[3], terms.memos[1]) = (address(0), 12, "second");
        bind();
        vm.recordLogs();
        submit();
        logged(abi.encode(NOTE_SPENT), abi.encode(inputs[1], 0, 12, 0, 0, 0));
        logged(abi.encode(NOTE_ADDED), abi.encode(1, 12, inputs[5], "second"));
        logged(abi.encode(REVEALED, inputs[1], 0), abi.encode(token, 0));
        assertLogs();
    }

    function test_aJoinComesFirst_thenEachFurtherNote_thenTheSpend() public {
        draft(address(0), 60);
        (terms.relayer, terms.fee, terms.gasDrop) = (RELAYER, 10, 3);
        (inputs[2], inputs[3], terms.memos[0], terms.memos[1]) = (11, 12, "first", "second");
        joined = [23, 0, 21];
        bind();
        vm.recordLogs();
        submitMany();
        logged(abi.encode(JOINED), abi.encode(inputs[1], 23, 0, 21));
        logged(abi.encode(NOTE_SPENT), abi.encode(23, 0, 0, 0, 0, 0));
        logged(abi.encode(REVEALED, 23, 0), abi.encode(handler, 0));
        logged(abi.encode(NOTE_SPENT), abi.encode(21, 0, 0, 0, 0, 0));
        logged(abi.encode(REVEALED, 21, 0), abi.encode(handler, 0));
        logged(abi.encode(NOTE_SPENT), abi.encode(inputs[1], 11, 12, RELAYER, 10, 3));
        logged(abi.encode(NOTE_ADDED), abi.encode(1, 11, inputs[5], "first"));
        logged(abi.encode(NOTE_ADDED), abi.encode(2, 12, inputs[5], "second"));
        logged(abi.encode(REVEALED, inputs[1], RECIPIENT), abi.encode(handler, 60));
        assertLogs();
    }

    function test_aWholeRevealAddsNoNoteButMovesTheHistory() public {
        draft(address(0), 100);
        bytes32 before = vault.history();
        vm.recordLogs();
        vault.reveal(point, points, point, inputList(), address(0), 100, RECIPIENT, address(0), "");
        logged(abi.encode(NOTE_SPENT), abi.encode(inputs[1], 0, 0, 0, 0, 0));
        logged(abi.encode(REVEALED, inputs[1], RECIPIENT), abi.encode(handler, 100));
        assertLogs();
        vm.assertEq(vault.history(), keccak256(abi.encode(before, inputs[1], 0, 0, 100)));
    }
}
