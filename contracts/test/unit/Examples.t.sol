// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {MembersPetition} from "../../examples/MembersPetition.sol";
import {OfficeHours} from "../../examples/OfficeHours.sol";
import {GhostVault} from "../../src/apps/GhostVault.sol";
import {ICommitRevealVault} from "../../src/vault/ICommitRevealVault.sol";
import {ApplicationFixture} from "../support/ApplicationFixture.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";

contract OfficeHoursTest is Fixture {
    function test_allowsRevealsFromNineToFive() public {
        address policy = address(new OfficeHours());
        vault.commitWithPolicy(bytes32(fresh()), address(token), 10, policy, abi.encode(9, 17));
        draft(address(token), 10);
        (terms.policyId, terms.policyParams) = (policy, abi.encode(9, 17));
        bind();
        vm.warp(17 hours);
        refused(ICommitRevealVault.PolicyValidationFailed.selector);
        vm.warp(1 days + 9 hours - 1);
        refused(ICommitRevealVault.PolicyValidationFailed.selector);
        vm.warp(1 days + 9 hours);
        submit();
        vm.assertEq(token.balanceOf(RECIPIENT), 10);
    }
}

contract MembersPetitionTest is ApplicationFixture {
    function test_eachMemberSignsOnce() public {
        address[] memory members = new address[](1);
        members[0] = address(this);
        MembersPetition petition = new MembersPetition(address(vault), members);
        commit(address(petition), "Longer lunches");
        vm.expectPartialRevert(GhostVault.CommitRefused.selector);
        commit(address(petition), "Longer lunches");
        vm.expectPartialRevert(GhostVault.CommitRefused.selector);
        vm.prank(RECIPIENT);
        commit(address(petition), "Longer lunches");
        draft(address(petition), RECIPIENT, "Longer lunches");
        reveal(address(petition), RECIPIENT, "Longer lunches");
        vm.assertEq(petition.signatures(keccak256("Longer lunches")), 1);
    }
}
