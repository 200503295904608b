// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {DemoAsset} from "../../src/devnet/DemoAsset.sol";
import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {GhostWrapper} from "../../src/wrap/GhostWrapper.sol";
import {WrapperFactory} from "../../src/wrap/WrapperFactory.sol";
import {Fixture} from "../support/Fixture.sol";
import {OddToken} from "../support/OddToken.sol";
import {vm} from "../support/Vm.sol";
import {ReentrancyGuard} from "@openzeppelin/contracts/utils/ReentrancyGuard.sol";

contract WrappingTest is Fixture {
    WrapperFactory private factory;
    OddToken private odd = new OddToken();
    GhostWrapper private wrapper;
    GhostERC20 private ghost;

    function setUp() public override {
        super.setUp();
        factory = new WrapperFactory(vault);
        wrapper = factory.createWrapper(address(odd));
        ghost = wrapper.token();
        odd.mint(address(this), SUPPLY);
        odd.approve(address(wrapper), SUPPLY);
        ghost.approve(address(wrapper), type(uint256).max);
    }

    function test_aWrapperIsCanonical_andNobodyElseCanMint() public {
        vm.assertEq(
            abi.encode(ghost.name(), ghost.symbol(), ghost.decimals(), ghost.owner(), ghost.ghostEnabled()),
            abi.encode("Ghost Token", "gODD", 6, 0, true)
        );
        vm.assertEq(abi.encode(factory.page(0, 9)[0]), abi.encode(odd, wrapper, ghost));
        vm.expectPartialRevert(GhostERC20.NotMinter.selector);
        ghost.mint(address(this), 1);
        vm.expectPartialRevert(WrapperFactory.WrapperExists.selector);
        factory.createWrapper(address(odd));
    }

    function test_onlyAPlainTokenIsWrapped_whateverItsName() public {
        address[3] memory refusedOnes = [address(token), RECIPIENT, address(vault)];
        for (uint256 i; i < 3; ++i) {
            vm.expectPartialRevert(WrapperFactory.NotWrappable.selector);
            factory.createWrapper(refusedOnes[i]);
        }
        DemoAsset wordy = new DemoAsset("A name that is much longer than thirty-one bytes", "", 0);
        GhostERC20 made = factory.createWrapper(address(wordy)).token();
        vm.assertEq(
            abi.encode(made.name(), made.symbol(), made.decimals()),
            abi.encode("Ghost A name that is much longe", "g", 0)
        );
    }

    /// forge-config: default.fuzz.runs = 32
    function testFuzz_collateralIsSupplyPlusOutstanding(uint64[12] memory steps) public {
        for (uint256 i; i < steps.length; ++i) {
            uint256 amount = uint256(steps[i] / 4) + 1;
            uint256 kind = steps[i] % 4;
            if (kind == 0) wrapper.wrap(amount, address(this));
            if (kind == 1) wrapper.wrapAndCommit(amount, bytes32(fresh()), "");
            if (kind == 2) wrapper.unwrap(amount % (ghost.balanceOf(address(this)) + 1), RELAYER);
            if (kind == 3 && vault.outstanding(address(ghost)) > 0) {
                draft(address(ghost), amount % vault.outstanding(address(ghost)) + 1);
                submit();
            }
            vm.assertEq(odd.balanceOf(address(wrapper)), ghost.totalSupply() + vault.outstanding(address(ghost)));
        }
    }

    function test_aFeeOnTransferOrACallbackIsRefused() public {
        odd.script(1, "");
        vm.expectPartialRevert(GhostWrapper.InexactTransfer.selector);
        wrapper.wrapAndCommit(10, bytes32(fresh()), "");
        odd.script(0, abi.encodeCall(wrapper.wrap, (0, RECIPIENT)));
        vm.expectPartialRevert(ReentrancyGuard.ReentrancyGuardReentrantCall.selector);
        wrapper.wrap(10, RECIPIENT);
    }

    function test_nothingIsPaidWhereItWouldBeLost() public {
        address[5] memory lost = [address(0), address(wrapper), address(ghost), address(odd), address(vault)];
        for (uint256 i; i < 5; ++i) {
            vm.expectPartialRevert(GhostWrapper.InvalidPayee.selector);
            wrapper.wrap(1, lost[i]);
            vm.expectPartialRevert(GhostWrapper.InvalidPayee.selector);
            wrapper.unwrap(0, lost[i]);
        }
    }
}
