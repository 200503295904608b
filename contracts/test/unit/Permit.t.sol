// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {IERC20Errors} from "@openzeppelin/contracts/interfaces/draft-IERC6093.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";

contract PermitTest is Fixture {
    uint256 private constant HOLDER_KEY = 1;
    address private holder = vm.addr(HOLDER_KEY);
    /// @dev The holder's, for 5.
    IVault.Permit private permit;

    function setUp() public override {
        super.setUp();
        token.mint(holder, 10);
        permit.deadline = 1000;
        bytes32 typeHash =
            keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)");
        bytes32 message = keccak256(abi.encode(typeHash, holder, vault, 5, 0, permit.deadline));
        (permit.v, permit.r, permit.s) =
            vm.sign(HOLDER_KEY, keccak256(bytes.concat("\x19\x01", token.DOMAIN_SEPARATOR(), message)));
    }

    function commitAs(address caller, address asset, uint256 amount) private {
        vm.prank(caller);
        vault.commitNoteWithPermit(bytes32(fresh()), asset, amount, address(0), "", "", permit);
    }

    function notAllowed(address caller, uint256 amount) private {
        vm.expectPartialRevert(IERC20Errors.ERC20InsufficientAllowance.selector);
        commitAs(caller, address(token), amount);
    }

    function test_commitsOnceAndLeavesNoAllowance() public {
        commitAs(holder, address(token), 5);
        vm.assertEq(token.balanceOf(holder), 5);
        vm.assertEq(token.allowance(holder, address(vault)), 0);
        notAllowed(holder, 5);
    }

    function test_worksWhenSomeoneUsedThePermitFirst() public {
        token.permit(holder, address(vault), 5, permit.deadline, permit.v, permit.r, permit.s);
        commitAs(holder, address(token), 5);
        vm.assertEq(token.balanceOf(holder), 5);
    }

    function test_aCopiedPermitIsOfNoUseToAnyoneElse() public {
        notAllowed(RELAYER, 5);
        token.permit(holder, address(vault), 5, permit.deadline, permit.v, permit.r, permit.s);
        notAllowed(RELAYER, 5);
    }

    function test_servesOnlyItsAmountUntilItsDeadline() public {
        notAllowed(holder, 4);
        notAllowed(holder, 6);
        vm.warp(1001);
        notAllowed(holder, 5);
    }

    function test_neverCallsAForeignToken() public {
        address foreign = address(vault.verifier());
        vm.expectCall(foreign, abi.encodePacked(token.permit.selector), 0);
        vm.expectPartialRevert(IVault.TokenNotRegistered.selector);
        commitAs(holder, foreign, 5);
    }

    function test_cannotCommitCoinThatWasNotSent() public {
        vm.expectPartialRevert(IVault.WrongValueSent.selector);
        commitAs(holder, handler, 5);
        vm.expectPartialRevert(IVault.TokenNotRegistered.selector);
        commitAs(holder, address(0), 5);
    }

    function test_keepsThePolicyAndTheMemo() public {
        vm.prank(holder);
        vault.commitNoteWithPermit(bytes32(fresh()), address(token), 5, address(this), "terms", "memo", permit);
        (terms.token, terms.policyId, terms.policyParams) = (address(token), address(this), "terms");
        bind();
        vm.assertEq(vault.history(), keccak256(abi.encode(0, tree.getLeaf(0), inputs[5], keccak256("memo"))));
    }
}
