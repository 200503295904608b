// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {NoteVault} from "../../src/vault/NoteVault.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {CommitmentTree} from "../../src/vault/CommitmentTree.sol";
import {Field} from "../../src/vault/Field.sol";
import {NativeAssetHandler} from "../../src/vault/NativeAssetHandler.sol";
import {CallingPayee} from "../support/StandIns.sol";

contract SpendTest is Fixture {
    function setUp() public override {
        super.setUp();
        commit(address(token), 100);
        commit(address(0), 100);
        draft(address(token), 60);
    }

    function test_paysRecipientAndRelayerAndAddsOutputsInOrder() public {
        (terms.relayer, terms.fee, terms.gasDrop) = (RELAYER, 10, 3);
        (inputs[2], inputs[3], terms.memos[0], terms.memos[1]) = (11, 12, "first", "second");
        bind();
        bytes32 history = keccak256(abi.encode(vault.history(), inputs[1], 11, 12, 60));
        history = keccak256(abi.encode(history, 11, inputs[5], keccak256("first")));
        history = keccak256(abi.encode(history, 12, inputs[5], keccak256("second")));
        vm.expectEmit();
        emit NoteVault.NoteSpent(bytes32(inputs[1]), [bytes32(inputs[2]), bytes32(inputs[3])], RELAYER, 10, 3);
        vm.expectEmit();
        emit NoteVault.NoteAdded(2, bytes32(inputs[2]), bytes32(inputs[5]), "first");
        vm.expectEmit();
        emit IVault.Revealed(bytes32(inputs[1]), RECIPIENT, address(token), 60);
        submit();
        vm.assertEq(token.balanceOf(RECIPIENT), 50);
        vm.assertEq(token.balanceOf(RELAYER), 10);
        vm.assertEq(RECIPIENT.balance, 3);
        vm.assertEq(vault.history(), history);
        refused(NoteVault.NullifierAlreadySpent.selector);
    }

    function test_refusesEachWrongPublicInput() public {
        for (uint256 i; i < 8; ++i) {
            inputs[i] += Field.P;
            refused(NoteVault.PublicInputOutOfField.selector);
            inputs[i] -= Field.P;
        }
        point[0] = 1;
        refused(NoteVault.InvalidProof.selector);
        inputs[7] ^= 1;
        refused(NoteVault.ContextMismatch.selector);
        inputs[6] ^= 1;
        refused(NoteVault.ScopeMismatch.selector);
        terms.token = address(0);
        refused(NoteVault.TagMismatch.selector);
        inputs[0] = 0;
        refused(NoteVault.UnknownRoot.selector);
    }

    function test_everyTermIsBound() public {
        for (uint256 i; i < 7; ++i) {
            draft(address(token), 60);
            (inputs[2], inputs[3], terms.relayer) = (11, 12, RELAYER);
            bind();
            if (i == 0) terms.recipient = RELAYER;
            else if (i == 1) terms.relayer = RECIPIENT;
            else if (i == 2) terms.fee = 1;
            else if (i == 3) terms.gasDrop = 1;
            else if (i == 4) terms.deadline = 2 ** 40;
            else terms.memos[i - 5] = "x";
            refused(NoteVault.ContextMismatch.selector);
        }
    }

    function test_refusesBadTerms() public {
        (inputs[2], terms.memos[0]) = (11, new bytes(257));
        bind();
        refused(NoteVault.MemoTooLong.selector);
        terms.memos[1] = "x";
        refused(IVault.MemoWithoutOutput.selector);
        vm.expectPartialRevert(IVault.WrongValueSent.selector);
        vault.spend{value: 1}(point, points, point, inputs, terms);
        terms.fee = 61;
        refused(IVault.FeeExceedsAmount.selector);
    }

    function test_deadlineIsInclusive() public {
        terms.deadline = 1000;
        bind();
        vm.warp(1001);
        refused(IVault.DeadlinePassed.selector);
        vm.warp(1000);
        submit();
    }

    function test_nothingOfValueGoesToADeadEnd() public {
        address[4] memory deadEnds = [address(0), address(vault), handler, address(token)];
        for (uint256 i; i < 4; ++i) {
            draft(address(token), 1);
            terms.recipient = deadEnds[i];
            refused(IVault.InvalidPayee.selector);
            (inputs[4], terms.gasDrop) = (0, 1);
            refused(IVault.InvalidPayee.selector);
            draft(address(token), 1);
            (terms.relayer, terms.fee) = (deadEnds[i], 1);
            refused(IVault.InvalidPayee.selector);
        }
        (terms.recipient, terms.relayer) = (address(0), RELAYER);
        bind();
        submit();
        vm.assertEq(token.balanceOf(RELAYER), 1);
    }

    function test_aForgedProofCannotInflate() public {
        inputs[4] = 101;
        refused(IVault.ExceedsOutstanding.selector);
    }

    function test_aPayeeThatRefusesCoinUndoesTheSpend() public {
        (terms.recipient, terms.gasDrop) = (address(this), 1);
        bind();
        refused(IVault.GasDropFailed.selector);
        (terms.token, terms.gasDrop) = (address(0), 0);
        bind();
        refused(NativeAssetHandler.NativeTransferFailed.selector);
    }

    function test_aPayeeCannotReenter() public {
        CallingPayee payee =
            new CallingPayee(address(vault), abi.encodeCall(vault.spend, (point, points, point, inputs, terms)));
        draft(address(0), 1);
        terms.recipient = address(payee);
        bind();
        submit();
        vm.assertTrue(bytes4(payee.answer()) == bytes4(keccak256("ReentrancyGuardReentrantCall()")));
    }

    function test_aNewChainIdKeepsTheScopeAndVoidsOldProofs() public {
        vm.chainId(999);
        vm.assertEq(vault.scope(), inputs[6]);
        refused(NoteVault.ContextMismatch.selector);
    }

    function test_notesLeaveAFullTreeWhole() public {
        vm.store(address(tree), 0, bytes32(uint256(2 ** 24)));
        vm.expectPartialRevert(CommitmentTree.TreeFull.selector);
        commit(address(token), 1);
        inputs[2] = 11;
        refused(CommitmentTree.TreeFull.selector);
        inputs[2] = 0;
        submit();
        vm.assertEq(token.balanceOf(RECIPIENT), 60);
    }

    function test_revealIsAThinEntry() public {
        uint256[] memory list = new uint256[](8);
        for (uint256 i; i < 8; ++i) {
            list[i] = inputs[i];
        }
        vm.expectPartialRevert(IVault.WrongPublicInputCount.selector);
        reveal(new uint256[](9), 0);
        vm.expectPartialRevert(IVault.AmountMismatch.selector);
        reveal(list, 61);
        reveal(list, 60);
        vm.assertEq(token.balanceOf(RECIPIENT), 60);
    }

    function reveal(uint256[] memory list, uint256 amount) private {
        vault.reveal(point, points, point, list, address(token), amount, RECIPIENT, address(0), "");
    }
}
