// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {INoteVault} from "../../src/vault/INoteVault.sol";
import {NoteVault} from "../../src/vault/NoteVault.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {CommitRevealVault} from "../../src/vault/CommitRevealVault.sol";
import {ISpendVerifier} from "../../src/vault/ISpendVerifier.sol";
import {Field} from "../../src/vault/Field.sol";
import {IERC20Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {LeafAlreadyExists} from "@zk-kit/lean-imt.sol/InternalLeanIMT.sol";
import {PoseidonT3} from "poseidon-solidity/PoseidonT3.sol";
import {PoseidonT4} from "poseidon-solidity/PoseidonT4.sol";

contract CommitTest is Fixture {
    bytes32 private constant C = bytes32(uint256(7));

    function test_burnsAndAddsTheLeafOfTheAmountTaken() public {
        uint256 tag = vault.assetGuard().tokenIdHash(address(token));
        bytes32 leaf = bytes32(PoseidonT4.hash([uint256(C), 5, tag]));
        vm.expectEmit();
        emit INoteVault.NoteAdded(0, leaf, bytes32(tag), "memo");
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
        vault.commit{value: 3}(C, handler, 2);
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

    function test_everyEntryTakesTheNativeCoinUnderTheHandlersTag() public {
        uint256 id = PoseidonT3.hash([uint256(uint160(handler)), 0]);
        uint256 policyTag = Field.hash(abi.encode(id, this, Field.hash("terms")));
        vault.commit{value: 1}(C, address(0), 1);
        vault.commitWithPolicy{value: 2}(C, address(0), 2, address(this), "terms");
        vault.commitNote{value: 3}(C, address(0), 3, address(this), "terms", "memo");
        vault.commitWithPolicy{value: 4}(C, address(0), 4, address(0), "");
        uint256[4] memory tags = [id, policyTag, policyTag, id];
        for (uint256 i; i < 4; ++i) {
            vm.assertEq(uint256(tree.getLeaf(i)), PoseidonT4.hash([uint256(C), i + 1, tags[i]]));
        }
        vm.assertEq(handler.balance, 10);
        vm.assertEq(address(vault).balance, 0);
        vm.assertEq(vault.outstanding(address(0)), 0);
    }

    function test_burnsTheCallersOwnBalanceAgainstItsAllowance() public {
        token.transfer(RECIPIENT, 5);
        vm.prank(RECIPIENT);
        token.approve(address(vault), 9);
        vm.expectPartialRevert(IERC20Errors.ERC20InsufficientBalance.selector);
        vm.prank(RECIPIENT);
        vault.commit(C, address(token), 6);
        vm.prank(RECIPIENT);
        vault.commit(C, address(token), 5);
        vm.assertEq(token.balanceOf(RECIPIENT), 0);
        vm.assertEq(token.allowance(RECIPIENT, address(vault)), 4);
    }

    function test_refusesATokenOfAnotherVault() public {
        CommitRevealVault other = new CommitRevealVault(vault.verifier());
        vm.expectRevert(abi.encodeWithSelector(IVault.TokenNotRegistered.selector, token));
        other.commit(C, address(token), 1);
    }

    function test_refusesCoinSentWithoutACommit() public {
        (bool accepted,) = address(vault).call{value: 1}("");
        vm.assertFalse(accepted);
    }

    function test_aVaultWhoseNotesCouldNeverLeaveCannotBeDeployed() public {
        vm.expectPartialRevert(NoteVault.InvalidVerifier.selector);
        new CommitRevealVault(ISpendVerifier(RECIPIENT));
    }
}
