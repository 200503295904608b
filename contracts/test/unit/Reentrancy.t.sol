// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {ReentrancyGuard} from "@openzeppelin/contracts/utils/ReentrancyGuard.sol";
import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {Fixture} from "../support/Fixture.sol";
import {CallingPayee} from "../support/StandIns.sol";
import {vm} from "../support/Vm.sol";

/// @dev A payee gets control in three ways: as recipient of coin, as relayer paid in coin, and by a gas drop.
contract ReentrancyTest is Fixture {
    bytes[] private entries;

    function setUp() public override {
        super.setUp();
        commit(address(token), 100);
        commit(address(0), 100);
        draft(address(token), 1);
        (bytes32 c, address asset, address none) = (bytes32(fresh()), address(token), address(0));
        entries.push(abi.encodeCall(vault.commit, (c, asset, 1)));
        entries.push(abi.encodeCall(vault.commitWithPolicy, (c, asset, 1, none, "")));
        entries.push(abi.encodeCall(vault.commitNote, (c, asset, 1, none, "", "")));
        entries.push(abi.encodeCall(vault.commitNoteWithPermit, (c, asset, 1, none, "", "", IVault.Permit(0, 0, 0, 0))));
        entries.push(abi.encodeCall(vault.spend, (point, points, point, inputs, terms)));
        entries.push(abi.encodeCall(vault.spendMany, (point, points, point, manyInputs(), terms)));
        entries.push(abi.encodeCall(vault.reveal, (point, points, point, inputList(), asset, 1, RECIPIENT, none, "")));
    }

    function assertTurnedAway(CallingPayee payee) private {
        bind();
        submit();
        vm.assertEq(payee.answer(), abi.encodePacked(ReentrancyGuard.ReentrancyGuardReentrantCall.selector));
    }

    function test_aRecipientOfCoinCannotReenter() public {
        for (uint256 i; i < entries.length; ++i) {
            CallingPayee payee = new CallingPayee(address(vault), entries[i]);
            draft(address(0), 1);
            terms.recipient = address(payee);
            assertTurnedAway(payee);
        }
    }

    function test_aRelayerPaidInCoinCannotReenter() public {
        for (uint256 i; i < entries.length; ++i) {
            CallingPayee payee = new CallingPayee(address(vault), entries[i]);
            draft(address(0), 2);
            (terms.relayer, terms.fee) = (address(payee), 1);
            assertTurnedAway(payee);
        }
    }

    function test_aRecipientOfAGasDropCannotReenter() public {
        for (uint256 i; i < entries.length; ++i) {
            CallingPayee payee = new CallingPayee(address(vault), entries[i]);
            draft(address(token), 1);
            (terms.recipient, terms.gasDrop) = (address(payee), 1);
            assertTurnedAway(payee);
        }
    }

    /// @dev Between lowering `outstanding` and minting, the supply limit would seem to have room.
    function test_aMinterCannotPassTheSupplyLimitDuringAGasDrop() public {
        token.mint(address(this), 2 ** 208 - 1 - SUPPLY);
        CallingPayee minter = new CallingPayee(address(token), abi.encodeCall(token.mint, (RECIPIENT, 1)));
        token.setMinter(address(minter), true);
        draft(address(token), 100);
        (terms.recipient, terms.relayer, terms.fee, terms.gasDrop) = (address(minter), RELAYER, 10, 1);
        bind();
        submit();
        vm.assertEq(minter.answer(), abi.encodePacked(GhostERC20.SupplyLimitExceeded.selector));
    }
}

contract ReentrancyFromSpendManyTest is ReentrancyTest {
    function submit() internal override {
        joined[0] = fresh();
        submitMany();
    }
}
