// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {Fixture} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";

/// @dev Is its own handler. No action may revert.
contract VaultInvariants is Fixture {
    struct FuzzSelector {
        address addr;
        bytes4[] selectors;
    }

    uint256 private issued = SUPPLY;
    bytes32[] private roots;
    uint256[] private nullifiers;
    uint256 private repeatedSpends;

    function targetContracts() external view returns (address[] memory targets) {
        targets = new address[](1);
        targets[0] = address(this);
    }

    function targetSelectors() external view returns (FuzzSelector[] memory targets) {
        targets = new FuzzSelector[](1);
        targets[0] = FuzzSelector(address(this), new bytes4[](4));
        targets[0].selectors[0] = this.commitSome.selector;
        targets[0].selectors[1] = this.spendSome.selector;
        targets[0].selectors[2] = this.spendAgain.selector;
        targets[0].selectors[3] = this.mintAndBurn.selector;
    }

    function commitSome(uint96 amount, bool native) external {
        commit(native ? address(0) : address(token), uint256(amount) + 1);
        roots.push(tree.getRoot());
    }

    function spendSome(uint256 amount, uint256 fee, uint256 choice, bool native) external {
        if (roots.length == 0) return;
        draft(native ? address(0) : address(token), amount % (vault.outstanding(native ? handler : address(token)) + 1));
        inputs[0] = uint256(roots[choice % roots.length]);
        if (choice & 1 != 0) inputs[2] = fresh();
        if (choice & 2 != 0) inputs[3] = fresh();
        (terms.relayer, terms.fee, terms.gasDrop) = (RELAYER, fee % (inputs[4] + 1), choice % 5);
        bind();
        submit();
        nullifiers.push(inputs[1]);
        roots.push(tree.getRoot());
    }

    function spendAgain(uint256 choice) external {
        if (nullifiers.length == 0) return;
        draft(address(token), 0);
        inputs[1] = nullifiers[choice % nullifiers.length];
        try vault.spend(point, points, point, inputs, terms) {
            repeatedSpends++;
        } catch {}
    }

    function mintAndBurn(uint96 minted, uint96 burned) external {
        token.mint(RECIPIENT, minted);
        token.burn(burned);
        issued = issued + minted - burned;
    }

    function invariant_supplyPlusOutstandingChangesOnlyOutsideTheVault() public view {
        vm.assertEq(token.totalSupply() + vault.outstanding(address(token)), issued);
    }

    function invariant_theHandlerCoversItsOutstanding() public view {
        vm.assertEq(handler.balance, vault.outstanding(handler));
    }

    function invariant_noNullifierIsSpentTwice() public view {
        vm.assertEq(repeatedSpends, 0);
    }

    function invariant_everyOldRootStaysKnown() public view {
        vm.assertTrue(!tree.isKnownRoot(0));
        for (uint256 i; i < roots.length; ++i) {
            vm.assertTrue(tree.isKnownRoot(roots[i]));
        }
    }
}
