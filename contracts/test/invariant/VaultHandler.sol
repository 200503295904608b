// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {PoseidonT3} from "poseidon-solidity/PoseidonT3.sol";
import {PoseidonT4} from "poseidon-solidity/PoseidonT4.sol";
import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {ISpendManyVault} from "../../src/vault/ISpendManyVault.sol";
import {NoteVault} from "../../src/vault/NoteVault.sol";
import {SpendManyVault} from "../../src/vault/SpendManyVault.sol";
import {deployPoseidon} from "../support/DeployedPoseidon.sol";
import {Fixture} from "../support/Fixture.sol";
import {ScriptedPolicy} from "../support/StandIns.sol";
import {vm} from "../support/Vm.sol";

/// @dev Acts on two tokens and the coin, with a verifier that accepts forgeries. No action may revert.
contract VaultHandler is Fixture {
    /// @dev The coin, then the tokens.
    address[3] public assets;
    /// @dev Minted less burned, outside the vault.
    mapping(address token => uint256) public issued;
    uint256 public forcedCoin;
    uint256 public repeatedSpends;
    /// @dev What `joinHistory` should be.
    bytes32 public joins;
    bytes32[] private roots;
    uint256[] private nullifiers;
    address private policy = address(new ScriptedPolicy());

    function setUp() public override {
        (address t3, address t4) = deployPoseidon();
        vm.etch(address(PoseidonT3), t3.code);
        vm.etch(address(PoseidonT4), t4.code);
        super.setUp();
        assets = [address(0), address(token), address(newToken("gOTHER"))];
        for (uint256 i; i < 3; ++i) {
            issued[assets[i]] = SUPPLY;
            commitSome(i, 1000);
        }
    }

    function seen() external view returns (SpendManyVault, bytes32[] memory, uint256[] memory) {
        return (vault, roots, nullifiers);
    }

    function commitSome(uint256 pick, uint96 amount) public {
        commit(assets[pick % 3], uint256(amount) + 1);
        roots.push(tree.getRoot());
    }

    function spendSome(uint256 pick, uint256 amount, uint256 fee, uint256 choice) external {
        draftSome(pick, amount, fee, choice);
        if (choice & 4 != 0) (terms.policyId, terms.policyParams) = (policy, abi.encode(ScriptedPolicy.Answer.Allow));
        bind();
        submit();
        nullifiers.push(inputs[1]);
        roots.push(tree.getRoot());
    }

    /// @param present A bit for each note after the first.
    function spendMany(uint256 pick, uint256 amount, uint256 fee, uint256 choice, uint8 present) external {
        draftSome(pick, amount, fee, choice);
        nullifiers.push(inputs[1]);
        for (uint256 i; i < 3; ++i) {
            if (present >> i & 1 != 0) nullifiers.push(joined[i] = fresh());
        }
        bind();
        submitMany();
        joins = keccak256(abi.encode(joins, inputs[1], joined));
        roots.push(tree.getRoot());
    }

    function spendAgain(uint256 pick, uint256 choice) external {
        if (nullifiers.length == 0) return;
        draft(assets[pick % 3], 0);
        inputs[1] = nullifiers[choice % nullifiers.length];
        bytes memory call = abi.encodeCall(vault.spend, (point, points, point, inputs, terms));
        tryRepeat(call, NoteVault.NullifierAlreadySpent.selector);
    }

    function spendManyAgain(uint256 pick, uint256 choice, uint8 place) external {
        if (nullifiers.length == 0) return;
        uint256[11] memory all = draftFour(pick);
        all[1 + place % 4] = nullifiers[choice % nullifiers.length];
        bytes memory call = abi.encodeCall(vault.spendMany, (point, points, point, all, terms));
        tryRepeat(call, NoteVault.NullifierAlreadySpent.selector);
    }

    function spendOneNoteTwiceAtOnce(uint256 pick, uint256 place, uint256 distance) external {
        uint256[11] memory all = draftFour(pick);
        all[1 + (place % 4 + 1 + distance % 3) % 4] = all[1 + place % 4];
        bytes memory call = abi.encodeCall(vault.spendMany, (point, points, point, all, terms));
        tryRepeat(call, ISpendManyVault.DuplicateNullifier.selector);
    }

    function spendTooMuch(uint256 pick, uint96 excess) external {
        draft(assets[pick % 3], outstandingOf(pick) + 1 + excess);
        refused(IVault.ExceedsOutstanding.selector);
        joined[0] = fresh();
        vm.expectPartialRevert(IVault.ExceedsOutstanding.selector);
        submitMany();
    }

    function mintAndBurn(uint256 pick, uint96 minted, uint96 burned) external {
        address asset = assets[1 + pick % 2];
        GhostERC20(asset).mint(RECIPIENT, minted);
        GhostERC20(asset).burn(burned);
        issued[asset] = issued[asset] + minted - burned;
    }

    /// @dev As a self-destructing contract or a block reward can.
    function forceCoin(uint64 amount) external {
        vm.deal(handler, handler.balance + amount);
        forcedCoin += amount;
    }

    function changeChainId(uint32 id) external {
        vm.chainId(uint256(id) + 1);
    }

    function draftSome(uint256 pick, uint256 amount, uint256 fee, uint256 choice) private {
        draft(assets[pick % 3], amount % (outstandingOf(pick) + 1));
        inputs[0] = uint256(roots[choice % roots.length]);
        if (choice & 1 != 0) inputs[2] = fresh();
        if (choice & 2 != 0) inputs[3] = fresh();
        (terms.relayer, terms.fee, terms.gasDrop) = (RELAYER, fee % (inputs[4] + 1), choice % 5);
    }

    function draftFour(uint256 pick) private returns (uint256[11] memory) {
        draft(assets[pick % 3], 0);
        joined = [fresh(), fresh(), fresh()];
        return manyInputs();
    }

    function tryRepeat(bytes memory call, bytes4 refusal) private {
        (bool spent, bytes memory reason) = address(vault).call(call);
        if (spent) repeatedSpends++;
        // A refusal for any other reason would show nothing about nullifiers.
        else vm.assertEq(reason, abi.encodePacked(refusal));
    }

    function outstandingOf(uint256 pick) private view returns (uint256) {
        return vault.outstanding(pick % 3 == 0 ? handler : assets[pick % 3]);
    }
}
