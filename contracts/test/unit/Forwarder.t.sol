// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Forwarder} from "../../src/bridge/Forwarder.sol";
import {ForwarderFactory as Factory} from "../../src/bridge/ForwarderFactory.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";

contract ForwarderTest is Fixture {
    uint256 private constant KEY = 0xA11CE;

    Factory internal factory;
    address private forwarder;
    Factory.Instruction private order;

    function setUp() public override {
        super.setUp();
        factory = new Factory(vault);
        forwarder = factory.forwarderOf(vm.addr(KEY));
        commit(address(token), 100);
        draft(address(token), 100);
        (terms.recipient, terms.gasDrop) = (forwarder, 7);
        bind();
        order = Factory.Instruction(
            address(token), Factory.Action.Transfer, address(0), 0, RECIPIENT, 90, RELAYER, 10, 0, block.timestamp
        );
    }

    function signed(uint256 key) private view returns (Factory.Signed memory) {
        bytes32 domain = keccak256(
            abi.encode(
                keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"),
                keccak256("Ghostlight Forwarder"),
                keccak256("1"),
                block.chainid,
                factory
            )
        );
        bytes32 typeHash = keccak256(
            "Instruction(address token,uint8 action,address via,uint32 domain,address recipient,uint256 amount,address relayer,uint256 fee,uint256 nonce,uint256 deadline)"
        );
        (uint8 v, bytes32 r, bytes32 s) =
            vm.sign(key, keccak256(abi.encodePacked("\x19\x01", domain, keccak256(abi.encode(typeHash, order)))));
        return Factory.Signed(vm.addr(key), order, abi.encodePacked(r, s, v));
    }

    function together(Factory.Signed memory instruction) internal virtual {
        factory.spendAndForward{value: 9}(point, points, point, inputs, terms, instruction);
    }

    function refusedTogether(bytes4 selector, Factory.Signed memory instruction) private {
        vm.expectPartialRevert(selector);
        together(instruction);
        vm.assertFalse(vault.nullifierRegistry().isSpent(bytes32(inputs[1])));
    }

    function test_paysRecipientAndRelayer_andKeepsNothing() public {
        together(signed(KEY));
        vm.assertEq(
            abi.encode(token.balanceOf(RECIPIENT), token.balanceOf(RELAYER), RECIPIENT.balance), abi.encode(90, 10, 9)
        );
        vm.assertEq(token.balanceOf(forwarder) + forwarder.balance + address(factory).balance, 0);
        vm.assertEq(factory.history(), keccak256(abi.encode(0, forwarder, token, 0, 0, RECIPIENT, 90, 10, 0)));
    }

    function test_noFieldCanBeChanged_andNoOtherKeyServes() public {
        for (uint256 i; i < 10; ++i) {
            Factory.Signed memory instruction = signed(KEY);
            bytes memory fields = abi.encode(order);
            fields[32 * i + 31] ^= 0x01;
            instruction.instruction = abi.decode(fields, (Factory.Instruction));
            refusedTogether(Factory.NotSignedByOwner.selector, instruction);
        }
        Factory.Signed memory thiefs = signed(KEY + 1);
        refusedTogether(Factory.NotThisForwarder.selector, thiefs);
        thiefs.owner = vm.addr(KEY);
        refusedTogether(Factory.NotSignedByOwner.selector, thiefs);
        Factory.Signed memory own = signed(KEY);
        vm.warp(block.timestamp + 1);
        refusedTogether(Factory.DeadlinePassed.selector, own);
    }

    function test_aSpendSubmittedAloneCanBeSentOn_once() public {
        Factory.Signed memory instruction = signed(KEY);
        vm.expectPartialRevert(bytes4(keccak256("ERC20InsufficientBalance(address,uint256,uint256)")));
        factory.forward(instruction);
        submit();
        factory.forward(instruction);
        vm.assertEq(token.balanceOf(RECIPIENT), 90);

        token.transfer(forwarder, 100);
        vm.expectPartialRevert(Factory.InstructionUsed.selector);
        factory.forward(instruction);
        vm.expectPartialRevert(Forwarder.OnlyFactory.selector);
        Forwarder(payable(forwarder)).act(address(token), 0, abi.encodeCall(token.transfer, (address(this), 100)));
    }
}

contract ForwarderWithSpendManyTest is ForwarderTest {
    function together(Factory.Signed memory instruction) internal override {
        joined = [21, 22, 23];
        factory.spendManyAndForward{value: 9}(point, points, point, manyInputs(), terms, instruction);
    }
}
