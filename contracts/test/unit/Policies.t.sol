// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {DestinationRestriction} from "../../src/policies/DestinationRestriction.sol";
import {DMSRegistry} from "../../src/policies/DMSRegistry.sol";
import {IRevealPolicy} from "../../src/policies/IRevealPolicy.sol";
import {PolicyRegistry} from "../../src/policies/PolicyRegistry.sol";
import {ThresholdWitness} from "../../src/policies/ThresholdWitness.sol";
import {TimelockExpiry} from "../../src/policies/TimelockExpiry.sol";
import {vm} from "../support/Vm.sol";

contract PoliciesTest {
    bytes32 private constant DIGEST = keccak256("a spend");
    address private constant OWNER = address(0xA11CE);

    TimelockExpiry private timelock = new TimelockExpiry();
    DestinationRestriction private destinations = new DestinationRestriction();
    ThresholdWitness private witnesses = new ThresholdWitness();
    DMSRegistry private dms = new DMSRegistry();

    /// @dev With well under the vault's 100,000 gas, which leaves room for a dearer gas schedule.
    function allows(IRevealPolicy policy, address payee, bytes memory params) private view returns (bool) {
        return policy.validate{gas: 60_000}(DIGEST, 0, payee, 1, address(0), params);
    }

    function addresses(uint160 count) private pure returns (address[] memory list) {
        list = new address[](count);
        for (uint160 i; i < count; ++i) {
            list[i] = address(0x10000 + i);
        }
    }

    function testFuzz_timelockIsInclusiveAtBothEnds(uint32 start, uint32 length) public {
        uint256 notBefore = uint256(start) + 1;
        uint256 notAfter = notBefore + length;
        uint256[4] memory times = [notBefore - 1, notBefore, notAfter, notAfter + 1];
        for (uint256 i; i < 4; ++i) {
            vm.warp(times[i]);
            vm.assertTrue(allows(timelock, OWNER, abi.encode(notBefore, notAfter)) == (i == 1 || i == 2));
            vm.assertTrue(allows(timelock, OWNER, abi.encode(notBefore, 0)) == (i > 0));
        }
    }

    function test_destinationsAllowsTheListedOnly_atItsLargest() public view {
        address[] memory list = addresses(62);
        vm.assertEq(abi.encode(list).length, 2048);
        vm.assertTrue(allows(destinations, list[0], abi.encode(list)));
        vm.assertTrue(allows(destinations, list[61], abi.encode(list)));
        vm.assertFalse(allows(destinations, OWNER, abi.encode(list)));
        vm.assertFalse(allows(destinations, address(0), abi.encode(list)));
    }

    function test_witnessesCountEachListedApproverOnce_atItsLargest() public {
        address[] memory list = addresses(16);
        witnesses.approve(DIGEST);
        for (uint256 i; i < 16; ++i) {
            vm.prank(list[i]);
            witnesses.approve(keccak256("another spend"));
            vm.assertFalse(allows(witnesses, OWNER, abi.encode(i + 1, list)));
            for (uint256 again; again < 2; ++again) {
                vm.prank(list[i]);
                witnesses.approve(DIGEST);
            }
            vm.cool(address(witnesses));
            vm.assertTrue(allows(witnesses, OWNER, abi.encode(i + 1, list)));
        }
        vm.assertFalse(allows(witnesses, OWNER, abi.encode(0, list)));
        vm.assertFalse(allows(witnesses, OWNER, abi.encode(1, addresses(17))));
        list[15] = list[14];
        vm.assertFalse(allows(witnesses, OWNER, abi.encode(1, list)));
        list[15] = list[0];
        vm.assertFalse(allows(witnesses, OWNER, abi.encode(1, list)));
    }

    function testFuzz_switchOpensAPeriodAfterTheLaterOfStartAndCheckIn(uint32 start, uint32 checkIn, uint32 length)
        public
    {
        uint256 period = uint256(length) + 1;
        vm.warp(checkIn);
        vm.prank(OWNER);
        dms.checkIn();
        uint256 opens = (start > checkIn ? start : checkIn) + period;
        vm.warp(opens - 1);
        dms.checkIn();
        vm.assertFalse(allows(dms, OWNER, abi.encode(OWNER, start, period)));
        vm.warp(opens);
        vm.assertTrue(allows(dms, OWNER, abi.encode(OWNER, start, period)));
    }

    function test_switchObeysItsOwnersApprovalWhateverItsTimes() public {
        bytes memory params = abi.encode(OWNER, type(uint256).max, type(uint256).max);
        dms.approve(DIGEST);
        vm.prank(OWNER);
        dms.approve(keccak256("another spend"));
        vm.assertFalse(allows(dms, OWNER, params));
        vm.assertFalse(allows(dms, OWNER, abi.encode(OWNER, 1, type(uint256).max)));
        vm.prank(OWNER);
        dms.approve(DIGEST);
        vm.assertTrue(allows(dms, OWNER, params));
    }

    function test_registryListsAndPages() public {
        PolicyRegistry registry = new PolicyRegistry();
        registry.list(address(timelock), "First", "");
        registry.list(address(dms), "Second", "address owner");
        PolicyRegistry.Listing[] memory page = registry.page(1, type(uint256).max);
        vm.assertEq(
            abi.encode(page[0]),
            abi.encode(PolicyRegistry.Listing(address(dms), address(this), "Second", "address owner"))
        );
        vm.assertEq(
            abi.encode(registry.count(), page.length, registry.page(0, 1).length, registry.page(3, 1).length),
            abi.encode(2, 1, 1, 0)
        );
        vm.expectPartialRevert(PolicyRegistry.PolicyHasNoCode.selector);
        registry.list(OWNER, "", "");
        vm.expectPartialRevert(PolicyRegistry.ListingTooLong.selector);
        registry.list(address(dms), string(new bytes(257)), "");
    }
}
