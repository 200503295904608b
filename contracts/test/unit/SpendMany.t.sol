// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Field} from "../../src/vault/Field.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {ISpendManyVault} from "../../src/vault/ISpendManyVault.sol";
import {ISpendManyVerifier} from "../../src/vault/ISpendManyVerifier.sol";
import {ISpendVerifier} from "../../src/vault/ISpendVerifier.sol";
import {NoteVault} from "../../src/vault/NoteVault.sol";
import {SpendManyVault} from "../../src/vault/SpendManyVault.sol";
import {Fixture} from "../support/Fixture.sol";
import {ScriptedPolicy} from "../support/StandIns.sol";
import {vm} from "../support/Vm.sol";

/// @dev What `spendMany` adds to `spend`. The tests of `spend`, of re-entry and of forwarders run against it too.
contract SpendManyTest is Fixture {
    function setUp() public override {
        super.setUp();
        commit(address(token), 100);
        draftFour();
    }

    function draftFour() private {
        draft(address(token), 10);
        joined = [fresh(), fresh(), fresh()];
    }

    function submit() internal override {
        submitMany();
    }

    function nullifier(uint256 place) private view returns (uint256) {
        return manyInputs()[1 + place];
    }

    function setNullifier(uint256 place, uint256 value) private {
        if (place == 0) inputs[1] = value;
        else joined[place - 1] = value;
    }

    function isSpent(uint256 value) private view returns (bool) {
        return vault.nullifierRegistry().isSpent(bytes32(value));
    }

    function test_spendsEveryNoteAndPaysOnce() public {
        submit();
        vm.assertEq(token.balanceOf(RECIPIENT), 10);
        vm.assertEq(vault.outstanding(address(token)), 90);
        for (uint256 place; place < 4; ++place) {
            inputs[1] = nullifier(place);
            vm.expectPartialRevert(NoteVault.NullifierAlreadySpent.selector);
            vault.spend(point, points, point, inputs, terms);
        }
    }

    function test_refusesTheSameNoteInAnyTwoPlaces() public {
        for (uint256 later = 1; later < 4; ++later) {
            for (uint256 earlier; earlier < later; ++earlier) {
                draftFour();
                setNullifier(later, nullifier(earlier));
                refused(ISpendManyVault.DuplicateNullifier.selector);
            }
        }
        joined = [0, 0, inputs[1]];
        refused(ISpendManyVault.DuplicateNullifier.selector);
    }

    function test_refusesAFirstNullifierOfZero() public {
        inputs[1] = 0;
        refused(ISpendManyVault.FirstNullifierZero.selector);
        delete joined;
        refused(ISpendManyVault.FirstNullifierZero.selector);
    }

    function test_refusesEachNullifierRaisedByP_andPForAnAbsentNote() public {
        for (uint256 place; place < 4; ++place) {
            draftFour();
            setNullifier(place, nullifier(place) + Field.P);
            refused(NoteVault.PublicInputOutOfField.selector);
            setNullifier(place, Field.P);
            refused(NoteVault.PublicInputOutOfField.selector);
        }
    }

    function test_refusesASpentNullifierInEachPlace() public {
        submit();
        uint256[2] memory spent = [nullifier(0), nullifier(3)];
        for (uint256 i; i < 8; ++i) {
            draftFour();
            setNullifier(i % 4, spent[i / 4]);
            refused(NoteVault.NullifierAlreadySpent.selector);
        }
    }

    function test_refusesAPolicy_evenOneThatAllowsTheSpend() public {
        (terms.policyId, terms.policyParams) = (address(new ScriptedPolicy()), abi.encode(ScriptedPolicy.Answer.Allow));
        bind();
        refused(ISpendManyVault.PolicyNotAllowed.selector);
        // The tag gives away a policy that the terms leave out.
        (terms.policyId, terms.policyParams) = (address(0), "");
        refused(NoteVault.TagMismatch.selector);
    }

    function test_anyOfTheLaterPlacesMayBeEmpty_andBothHistoriesFollow() public {
        for (uint256 present; present < 8; ++present) {
            draftFour();
            bytes32 history = vault.history();
            for (uint256 i; i < 3; ++i) {
                if (present >> i & 1 == 0) joined[i] = 0;
                else history = keccak256(abi.encode(history, joined[i], 0, 0, 0));
            }
            bytes32 joinHistory = keccak256(abi.encode(vault.joinHistory(), inputs[1], joined));
            submit();
            vm.assertEq(vault.history(), keccak256(abi.encode(history, inputs[1], 0, 0, 10)));
            vm.assertEq(vault.joinHistory(), joinHistory);
            for (uint256 place; place < 4; ++place) {
                vm.assertTrue(isSpent(nullifier(place)) == (nullifier(place) != 0));
            }
        }
    }

    function test_joinHistoryIsThatOfTheProtocolsVector_andSpendLeavesItAlone() public {
        vault.spend(point, points, point, inputs, terms);
        vm.assertEq(vault.joinHistory(), 0);
        inputs[1] = 19823030933127568467130170755258596667796809134072157501782774346202889507856;
        joined = [
            16069855364012676542257333082673085355382165844718295816604824401437651405965,
            13756470846098849126184733926841124336509324646901205199382380767704910713051,
            0
        ];
        submit();
        vm.assertEq(vault.joinHistory(), 0x96c86db22c842d5f306cc1fed1439946d20e8271ab71b77755123354e836c6d1);
    }

    function test_itsOwnVerifierSeesTheProofAndInputsAsGiven() public {
        (uint256[2] memory a, uint256[2] memory c) = ([uint256(2), 3], [uint256(8), 9]);
        uint256[2][2] memory b = [[uint256(4), 5], [uint256(6), 7]];
        (inputs[2], inputs[3]) = (11, 12);
        ISpendManyVerifier verifier = vault.spendManyVerifier();
        vm.expectCall(address(verifier), abi.encodeCall(verifier.verifyProof, (a, b, c, manyInputs())), 1);
        vault.spendMany(a, b, c, manyInputs(), terms);
    }

    function test_theValueSentMustBeTheGasDrop() public {
        vm.expectPartialRevert(IVault.WrongValueSent.selector);
        vault.spendMany{value: 1}(point, points, point, manyInputs(), terms);
    }

    function test_needsCodeAtItsVerifier() public {
        ISpendVerifier verifier = vault.verifier();
        vm.expectPartialRevert(NoteVault.InvalidVerifier.selector);
        new SpendManyVault(verifier, ISpendManyVerifier(RECIPIENT));
    }
}
