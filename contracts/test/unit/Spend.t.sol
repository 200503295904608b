// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {INoteVault} from "../../src/vault/INoteVault.sol";
import {NoteVault} from "../../src/vault/NoteVault.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {CommitmentTree} from "../../src/vault/CommitmentTree.sol";
import {Field} from "../../src/vault/Field.sol";
import {NativeAssetHandler} from "../../src/vault/NativeAssetHandler.sol";
import {LeafAlreadyExists} from "@zk-kit/lean-imt.sol/InternalLeanIMT.sol";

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
        emit INoteVault.NoteSpent(bytes32(inputs[1]), [bytes32(inputs[2]), bytes32(inputs[3])], RELAYER, 10, 3);
        vm.expectEmit();
        emit INoteVault.NoteAdded(2, bytes32(inputs[2]), bytes32(inputs[5]), "first");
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
        // What other assets have outstanding is no help.
        draft(address(newToken("gOTHER")), 1);
        refused(IVault.ExceedsOutstanding.selector);
        draft(address(token), 100);
        submit();
        draft(address(token), 1);
        refused(IVault.ExceedsOutstanding.selector);
    }

    function test_aPayeeThatRefusesCoinUndoesTheSpend() public {
        (terms.recipient, terms.gasDrop) = (address(this), 1);
        bind();
        refused(IVault.GasDropFailed.selector);
        (terms.token, terms.gasDrop) = (address(0), 0);
        bind();
        refused(NativeAssetHandler.NativeTransferFailed.selector);
        (terms.recipient, terms.relayer, terms.fee) = (RECIPIENT, address(this), 1);
        bind();
        refused(NativeAssetHandler.NativeTransferFailed.selector);
        terms.fee = 0;
        bind();
        submit();
        vm.assertEq(RECIPIENT.balance, 60);
    }

    function test_aNewChainIdKeepsTheScopeAndVoidsOldProofs() public {
        vm.chainId(999);
        vm.assertEq(vault.scope(), inputs[6]);
        refused(NoteVault.ContextMismatch.selector);
        bind();
        submit();
        vm.chainId(1000);
        bind();
        refused(NoteVault.NullifierAlreadySpent.selector);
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
        uint256[] memory list = inputList();
        vm.expectPartialRevert(IVault.WrongPublicInputCount.selector);
        reveal(new uint256[](7), 0);
        vm.expectPartialRevert(IVault.WrongPublicInputCount.selector);
        reveal(new uint256[](9), 0);
        vm.expectPartialRevert(IVault.AmountMismatch.selector);
        reveal(list, 61);
        reveal(list, 60);
        vm.assertEq(token.balanceOf(RECIPIENT), 60);
    }

    function test_scopeIsOfTheChainAndTheVault() public view {
        vm.assertEq(vault.scope(), uint256(keccak256(abi.encode(block.chainid, vault))) % Field.P);
    }

    function test_theVerifierSeesTheProofAndInputsAsGiven() public {
        (uint256[2] memory a, uint256[2] memory c) = ([uint256(2), 3], [uint256(8), 9]);
        uint256[2][2] memory b = [[uint256(4), 5], [uint256(6), 7]];
        (inputs[2], inputs[3]) = (11, 12);
        vm.expectCall(address(vault.verifier()), abi.encodeCall(vault.verifier().verifyProof, (a, b, c, inputs)), 1);
        vault.spend(a, b, c, inputs, terms);

        draft(address(token), 1);
        (inputs[2], inputs[3]) = (13, 14);
        vm.expectCall(address(vault.verifier()), abi.encodeCall(vault.verifier().verifyProof, (a, b, c, inputs)), 1);
        vault.reveal(a, b, c, inputList(), address(token), 1, RECIPIENT, address(0), "");
    }

    function test_anyoneMaySubmitAgainstAnOldRootAndGainsNothing() public {
        commit(address(token), 1);
        vm.prank(RELAYER);
        submit();
        vm.assertEq(token.balanceOf(RECIPIENT), 60);
        vm.assertEq(token.balanceOf(RELAYER), 0);
    }

    function test_refusesARootThatTheTreeNeverHad() public {
        inputs[0] = uint256(tree.getLeaf(1));
        refused(NoteVault.UnknownRoot.selector);
    }

    function test_refusesAnInputOfExactlyP() public {
        inputs[1] = Field.P;
        refused(NoteVault.PublicInputOutOfField.selector);
    }

    function test_refusesAForeignTokenAndParametersWithoutAPolicy() public {
        terms.policyParams = "x";
        refused(IVault.PolicyParamsWithoutPolicy.selector);
        draft(address(this), 0);
        refused(IVault.TokenNotRegistered.selector);
    }

    function test_aGasDropIsNeverPaidFromEscrow() public {
        draft(address(0), 60);
        (terms.relayer, terms.fee, terms.gasDrop) = (RELAYER, 10, 3);
        bind();
        vm.expectPartialRevert(IVault.WrongValueSent.selector);
        vault.spend{value: 2}(point, points, point, inputs, terms);
        submit();
        vm.assertEq(RECIPIENT.balance, 53);
        vm.assertEq(RELAYER.balance, 10);
        vm.assertEq(handler.balance, 40);
        vm.assertEq(address(vault).balance, 0);
    }

    function test_noDeadlineNeverExpires() public {
        vm.warp(type(uint64).max);
        submit();
        vm.assertEq(token.balanceOf(RECIPIENT), 60);
    }

    function test_aPrivatePaymentMovesNothingInPublic() public {
        (terms.recipient, inputs[2], inputs[3], inputs[4]) = (address(0), 11, 12, 0);
        bind();
        submit();
        vm.assertEq(token.totalSupply(), SUPPLY - 100);
        vm.assertEq(vault.outstanding(address(token)), 100);
        vm.assertEq(uint256(tree.getLeaf(2)), 11);
        vm.assertEq(uint256(tree.getLeaf(3)), 12);
    }

    function test_eitherOutputMayStandAloneWithAMemoOfUpTo256Bytes() public {
        for (uint256 i; i < 2; ++i) {
            draft(address(token), 1);
            (inputs[2 + i], terms.memos[1 - i]) = (11 + i, "x");
            bind();
            refused(IVault.MemoWithoutOutput.selector);
            (terms.memos[i], terms.memos[1 - i]) = (new bytes(257), "");
            bind();
            refused(NoteVault.MemoTooLong.selector);
            terms.memos[i] = new bytes(256);
            bind();
            submit();
            vm.assertEq(tree.getTreeSize(), 3 + i);
            vm.assertEq(uint256(tree.getLeaf(2 + i)), 11 + i);
        }
    }

    /// @dev Equal leaves share a nullifier, so the second could never be spent.
    function test_refusesAnOutputThatIsAlreadyALeaf() public {
        (inputs[2], inputs[3]) = (11, 11);
        refused(LeafAlreadyExists.selector);
        inputs[3] = uint256(tree.getLeaf(0));
        refused(LeafAlreadyExists.selector);
    }

    function test_theLastPlaceInTheTreeTakesOneOutput() public {
        // Slot 0 holds the tree's size.
        vm.store(address(tree), 0, bytes32(uint256(2 ** 24 - 1)));
        (inputs[2], inputs[3]) = (11, 12);
        refused(CommitmentTree.TreeFull.selector);
        inputs[3] = 0;
        submit();
        vm.assertEq(tree.getTreeSize(), 2 ** 24);
    }

    function test_nativeCoinNeverGoesToADeadEnd() public {
        address[3] memory deadEnds = [address(0), address(vault), handler];
        for (uint256 i; i < 3; ++i) {
            draft(address(0), 1);
            terms.recipient = deadEnds[i];
            bind();
            vm.expectRevert(abi.encodeWithSelector(IVault.InvalidPayee.selector, deadEnds[i]));
            submit();
        }
    }

    function reveal(uint256[] memory list, uint256 amount) private {
        vault.reveal(point, points, point, list, address(token), amount, RECIPIENT, address(0), "");
    }
}

/// @dev `spendMany` makes every check that `spend` makes, so it passes the same tests.
contract SpendThroughSpendManyTest is SpendTest {
    function submit() internal override {
        submitMany();
    }
}
