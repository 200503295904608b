// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {NoteVault} from "../../src/vault/NoteVault.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {Field} from "../../src/vault/Field.sol";
import {IERC20Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {LeafAlreadyExists} from "@zk-kit/lean-imt.sol/InternalLeanIMT.sol";
import {PoseidonT4} from "poseidon-solidity/PoseidonT4.sol";

contract CommitTest is Fixture {
    bytes32 private constant C = bytes32(uint256(7));

    function test_burnsAndAddsTheLeafOfTheAmountTaken() public {
        uint256 tag = vault.assetGuard().tokenIdHash(address(token));
        bytes32 leaf = bytes32(PoseidonT4.hash([uint256(C), 5, tag]));
        vm.expectEmit();
        emit NoteVault.NoteAdded(0, leaf, bytes32(tag), "memo");
        vm.expectEmit();
        emit IVault.CommitmentInserted(C, 0, address(token), 5);
        vault.commitNote(C, address(token), 5, address(0), "", "memo");
        vm.assertEq(tree.getLeaf(0), leaf);
        vm.assertEq(token.totalSupply(), SUPPLY - 5);
        vm.assertEq(vault.outstanding(address(token)), 5);
        vm.assertEq(vault.history(), keccak256(abi.encode(0, leaf, tag, keccak256("memo"))));
    }

    function test_nativeCoinHasTwoNamesAndOneEscrow() public {
        vault.commit{value: 2}(C, address(0), 2);
        vault.commit{value: 3}(C, handler, 3);
        vm.assertEq(vault.outstanding(handler), 5);
        vm.assertEq(handler.balance, 5);
    }

    function test_refusesValueThatIsNotTheAmount() public {
        vm.expectPartialRevert(IVault.WrongValueSent.selector);
        vault.commit{value: 1}(C, address(0), 2);
        vm.expectPartialRevert(IVault.WrongValueSent.selector);
        vault.commit{value: 2}(C, address(token), 2);
    }

    function test_amountAndCommitmentBounds() public {
        for (uint256 i; i < 2; ++i) {
            vm.expectPartialRevert(IVault.InvalidAmount.selector);
            vault.commit(C, address(token), i * 2 ** 112);
            vm.expectPartialRevert(NoteVault.InvalidCommitment.selector);
            vault.commit(bytes32(i * Field.P), address(token), 1);
        }
        vault.commit(bytes32(Field.P - 1), address(token), 2 ** 112 - 1);
    }

    function test_refusesTheSameNoteTwice() public {
        vault.commit(C, address(token), 1);
        vm.expectPartialRevert(LeafAlreadyExists.selector);
        vault.commit(C, address(token), 1);
    }

    function test_refusesForeignDisabledAndUnapprovedTokens() public {
        vm.expectPartialRevert(IVault.TokenNotRegistered.selector);
        vault.commit(C, address(this), 1);
        address disabled = vault.factory().deployToken("Off", "gOFF", 6, 0);
        vm.expectPartialRevert(GhostERC20.GhostNotEnabled.selector);
        vault.commit(C, disabled, 1);
        token.approve(address(vault), 0);
        vm.expectPartialRevert(IERC20Errors.ERC20InsufficientAllowance.selector);
        vault.commit(C, address(token), 1);
    }

    function test_policyAndMemoLimits() public {
        vm.expectPartialRevert(IVault.PolicyHasNoCode.selector);
        vault.commitWithPolicy(C, address(token), 1, RELAYER, "");
        vm.expectPartialRevert(IVault.PolicyParamsWithoutPolicy.selector);
        vault.commitWithPolicy(C, address(token), 1, address(0), "x");
        vm.expectPartialRevert(IVault.PolicyParamsTooLong.selector);
        vault.commitWithPolicy(C, address(token), 1, address(this), new bytes(2049));
        vm.expectPartialRevert(NoteVault.MemoTooLong.selector);
        vault.commitNote(C, address(token), 1, address(0), "", new bytes(257));

        bytes memory params = new bytes(2048);
        uint256 tag = Field.hash(abi.encode(vault.assetGuard().tokenIdHash(address(token)), this, Field.hash(params)));
        vm.expectEmit();
        emit IVault.PolicyAttached(bytes32(tag), address(token), address(this), params);
        vault.commitNote(C, address(token), 1, address(this), params, new bytes(256));
    }

    function test_permitServesItsSignerOnlyAndSurvivesBeingUsedFirst() public {
        address holder = vm.addr(1);
        token.mint(holder, 10);
        for (uint256 nonce; nonce < 2; ++nonce) {
            IVault.Permit memory permit = signPermit(holder, nonce);
            vm.expectPartialRevert(IERC20Errors.ERC20InsufficientAllowance.selector);
            vm.prank(RELAYER);
            vault.commitNoteWithPermit(C, address(token), 5, address(0), "", "", permit);
            if (nonce == 1) token.permit(holder, address(vault), 5, permit.deadline, permit.v, permit.r, permit.s);
            vm.prank(holder);
            vault.commitNoteWithPermit(bytes32(fresh()), address(token), 5, address(0), "", "", permit);
        }
        vm.assertEq(token.balanceOf(holder), 0);
    }

    function signPermit(address holder, uint256 nonce) private view returns (IVault.Permit memory permit) {
        permit.deadline = block.timestamp;
        bytes32 typeHash =
            keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)");
        bytes32 message = keccak256(abi.encode(typeHash, holder, vault, 5, nonce, permit.deadline));
        (permit.v, permit.r, permit.s) =
            vm.sign(1, keccak256(bytes.concat("\x19\x01", token.DOMAIN_SEPARATOR(), message)));
    }
}
