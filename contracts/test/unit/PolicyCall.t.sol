// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {NoteVault} from "../../src/vault/NoteVault.sol";
import {Fixture} from "../support/Fixture.sol";
import {GasCheckingPolicy, PaddingPolicy, ScriptedPolicy} from "../support/StandIns.sol";
import {vm} from "../support/Vm.sol";

contract PolicyCallTest is Fixture {
    ScriptedPolicy private policy = new ScriptedPolicy();

    /// @dev 9 for the recipient and 1 for the relayer.
    function draftUnder(address policyId, bytes memory params) private {
        commit(address(0), 10);
        draft(address(0), 10);
        (terms.token, terms.policyId, terms.policyParams) = (handler, policyId, params);
        (terms.relayer, terms.fee) = (RELAYER, 1);
        bind();
    }

    function draftUnder(ScriptedPolicy.Answer answer) private {
        draftUnder(address(policy), abi.encode(answer));
    }

    function expectQuestion(address payee, uint256 amount, address asset) private {
        bytes32 digest = keccak256(abi.encode(inputs[1], inputs[2], inputs[3], inputs[4], inputs[5], inputs[7]));
        bytes memory question =
            abi.encodeCall(policy.validate, (digest, bytes32(inputs[1]), payee, amount, asset, terms.policyParams));
        vm.expectCall(address(policy), question, 1);
    }

    function refusedUnder(ScriptedPolicy.Answer answer) private {
        draftUnder(answer);
        refused(IVault.PolicyValidationFailed.selector);
    }

    function test_isAskedForEachPayeeWithTheSpendDigest() public {
        draftUnder(ScriptedPolicy.Answer.Allow);
        (inputs[2], inputs[3]) = (11, 12);
        expectQuestion(RECIPIENT, 9, address(0));
        expectQuestion(RELAYER, 1, address(0));
        submit();
    }

    function test_isGivenATokensOwnAddressAndNoRelayerWithoutAFee() public {
        commit(address(token), 10);
        draftUnder(ScriptedPolicy.Answer.Allow);
        (terms.token, terms.fee) = (address(token), 0);
        bind();
        expectQuestion(RECIPIENT, 10, address(token));
        vm.expectCall(address(policy), abi.encodePacked(policy.validate.selector), 1);
        submit();
    }

    function test_isAskedEvenWhenNothingLeavesThePool() public {
        draftUnder(ScriptedPolicy.Answer.Deny);
        (terms.recipient, terms.fee, inputs[2], inputs[4]) = (address(0), 0, 11, 0);
        bind();
        expectQuestion(address(0), 0, address(0));
        refused(IVault.PolicyValidationFailed.selector);
    }

    function test_isAskedByReveal() public {
        draftUnder(ScriptedPolicy.Answer.Allow);
        (terms.relayer, terms.fee) = (address(0), 0);
        bind();
        expectQuestion(RECIPIENT, 10, address(0));
        vault.reveal(point, points, point, inputList(), address(0), 10, RECIPIENT, address(policy), terms.policyParams);
    }

    function test_cannotBeSwappedRewordedOrDropped() public {
        draftUnder(ScriptedPolicy.Answer.Deny);
        terms.policyId = address(new GasCheckingPolicy());
        refused(NoteVault.TagMismatch.selector);
        (terms.policyId, terms.policyParams) = (address(policy), abi.encode(ScriptedPolicy.Answer.Allow));
        refused(NoteVault.TagMismatch.selector);
        (terms.policyId, terms.policyParams) = (address(0), "");
        refused(NoteVault.TagMismatch.selector);
    }

    function test_getsOneHundredThousandGas() public {
        draftUnder(address(new GasCheckingPolicy()), "");
        submit();
        vm.assertEq(RECIPIENT.balance, 9);
    }

    function test_eitherPayeeCanBeRefused() public {
        refusedUnder(ScriptedPolicy.Answer.DenyRecipient);
        refusedUnder(ScriptedPolicy.Answer.DenyFee);
    }

    function test_aRevertRefusesEvenIfItsDataIsTrue() public {
        refusedUnder(ScriptedPolicy.Answer.Revert);
    }

    function test_anEndlessLoopRefuses() public {
        refusedUnder(ScriptedPolicy.Answer.Loop);
    }

    function test_aWriteRefuses() public {
        refusedUnder(ScriptedPolicy.Answer.Write);
    }

    function test_anEmptyOrShortReplyRefuses() public {
        refusedUnder(ScriptedPolicy.Answer.Nothing);
        refusedUnder(ScriptedPolicy.Answer.NothingForFee);
        draftUnder(address(new PaddingPolicy()), abi.encode(31));
        refused(IVault.PolicyValidationFailed.selector);
    }

    function test_twoIsNotTrue() public {
        refusedUnder(ScriptedPolicy.Answer.Two);
    }

    /// @dev A megabyte of memory costs more gas than a policy has.
    function test_aMegabyteRefuses() public {
        refusedUnder(ScriptedPolicy.Answer.Megabyte);
    }

    function test_aLongReplyIsNotCopied() public {
        address padding = address(new PaddingPolicy());
        // The first spend also pays for creating the payees' accounts.
        gasWithReplyOf(padding, 32);
        uint256 short = gasWithReplyOf(padding, 32);
        vm.assertLt(gasWithReplyOf(padding, 160_000), short + 5000);
    }

    function gasWithReplyOf(address padding, uint256 length) private returns (uint256) {
        draftUnder(padding, abi.encode(length));
        uint256 before = gasleft();
        submit();
        return before - gasleft();
    }
}
