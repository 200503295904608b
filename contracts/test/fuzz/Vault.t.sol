// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {Field} from "../../src/vault/Field.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {PoseidonT4} from "poseidon-solidity/PoseidonT4.sol";

contract VaultFuzzTest is Fixture {
    function testFuzz_aSpendSplitsExactly(uint112 committed, uint256 amount, uint256 fee, bool native) public {
        uint256 value = committed == 0 ? 1 : committed;
        amount %= value + 1;
        fee %= amount + 1;
        address asset = native ? address(0) : address(token);
        commit(asset, value);
        draft(asset, amount);
        (terms.relayer, terms.fee) = (RELAYER, fee);
        bind();
        submit();
        vm.assertEq(native ? RECIPIENT.balance : token.balanceOf(RECIPIENT), amount - fee);
        vm.assertEq(native ? RELAYER.balance : token.balanceOf(RELAYER), fee);
        vm.assertEq(vault.outstanding(native ? handler : asset), value - amount);
    }

    function testFuzz_aTokenLandsAtItsCreate2Address(string calldata name, uint8 decimals, uint64 salt) public {
        bytes32 codeHash =
            keccak256(bytes.concat(vault.factory().tokenCreationCode(), abi.encode(name, "gX", decimals)));
        address deployed = vault.factory().deployToken(name, "gX", decimals, bytes32(uint256(salt)));
        bytes32 expected = keccak256(abi.encodePacked(bytes1(0xff), vault.factory(), uint256(salt), codeHash));
        vm.assertEq(deployed, address(uint160(uint256(expected))));
        vm.assertEq(GhostERC20(deployed).decimals(), decimals);
        vm.assertTrue(vault.assetGuard().isRegistered(deployed));
    }

    function testFuzz_aLeafHoldsTheAmountBurned(uint256 commitment, uint256 amount, bytes calldata params) public {
        commitment = commitment % (Field.P - 1) + 1;
        amount = amount % (2 ** 112 - 1) + 1;
        vault.commitWithPolicy(bytes32(commitment), address(token), amount, address(this), params);
        (terms.token, terms.policyId, terms.policyParams) = (address(token), address(this), params);
        bind();
        vm.assertEq(uint256(tree.getLeaf(0)), PoseidonT4.hash([commitment, SUPPLY - token.totalSupply(), inputs[5]]));
        vm.assertEq(vault.outstanding(address(token)), amount);
    }

    function testFuzz_noMoreLeavesThanEntered(uint96 committed, uint128 excess, bool native) public {
        address asset = native ? address(0) : address(token);
        commit(asset, uint256(committed) + 1);
        // Coin forced on the handler is not the pool's.
        vm.deal(handler, type(uint160).max);
        draft(asset, uint256(committed) + excess + 2);
        refused(IVault.ExceedsOutstanding.selector);
    }

    function testFuzz_aDeadlineHoldsToTheSecond(uint40 deadline, uint32 margin) public {
        commit(address(token), 1);
        draft(address(token), 1);
        terms.deadline = uint256(deadline) + 1;
        bind();
        vm.warp(terms.deadline + 1 + margin);
        refused(IVault.DeadlinePassed.selector);
        vm.warp(terms.deadline - margin % terms.deadline);
        submit();
        vm.assertEq(token.balanceOf(RECIPIENT), 1);
    }
}
