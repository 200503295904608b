// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {ScriptedPolicy} from "../support/StandIns.sol";

contract PolicyCallTest is Fixture {
    ScriptedPolicy private policy = new ScriptedPolicy();

    function draftUnder(ScriptedPolicy.Answer answer) private {
        commit(address(0), 10);
        draft(address(0), 10);
        (terms.token, terms.policyId, terms.policyParams) = (handler, address(policy), abi.encode(answer));
        (terms.relayer, terms.fee) = (RELAYER, 1);
        bind();
    }

    function test_isAskedForEachPayeeWithTheSpendDigest() public {
        draftUnder(ScriptedPolicy.Answer.Allow);
        bytes32 digest = keccak256(abi.encode(inputs[1], 0, 0, 10, inputs[5], inputs[7]));
        vm.expectCall(
            address(policy),
            abi.encodeCall(policy.validate, (digest, bytes32(inputs[1]), RECIPIENT, 9, address(0), terms.policyParams)),
            1
        );
        vm.expectCall(
            address(policy),
            abi.encodeCall(policy.validate, (digest, bytes32(inputs[1]), RELAYER, 1, address(0), terms.policyParams)),
            1
        );
        submit();
    }

    function test_anythingButTrueRefuses() public {
        for (uint8 answer = 1; answer <= uint8(type(ScriptedPolicy.Answer).max); ++answer) {
            draftUnder(ScriptedPolicy.Answer(answer));
            refused(IVault.PolicyValidationFailed.selector);
        }
    }
}
