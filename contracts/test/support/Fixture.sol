// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {GhostERC20} from "../../src/tokens/GhostERC20.sol";
import {CommitmentTree} from "../../src/vault/CommitmentTree.sol";
import {Field} from "../../src/vault/Field.sol";
import {ICommitRevealVault as IVault} from "../../src/vault/ICommitRevealVault.sol";
import {SpendManyVault} from "../../src/vault/SpendManyVault.sol";
import {PoseidonT3} from "poseidon-solidity/PoseidonT3.sol";
import {StandInManyVerifier, StandInVerifier} from "./StandIns.sol";
import {vm} from "./Vm.sol";

/// @dev A vault and an enabled token, which this contract owns and holds.
abstract contract Fixture {
    address internal constant RECIPIENT = address(0xA11CE);
    address internal constant RELAYER = address(0xB0B00);
    uint256 internal constant SUPPLY = 2 ** 130;

    SpendManyVault internal vault;
    CommitmentTree internal tree;
    GhostERC20 internal token;
    address internal handler;

    // The spend that `submit` sends. Tests change one thing in it.
    IVault.Spend internal terms;
    uint256[8] internal inputs;
    /// @dev The nullifiers that `submitMany` sends after that of `inputs`.
    uint256[3] internal joined;
    uint256[2] internal point;
    uint256[2][2] internal points;
    uint256 private counter;

    function setUp() public virtual {
        vault = new SpendManyVault(new StandInVerifier(), new StandInManyVerifier());
        tree = vault.commitmentTree();
        handler = address(vault.nativeAssetHandler());
        token = newToken("gTEST");
        vm.deal(address(this), SUPPLY);
    }

    function newToken(string memory symbol) internal returns (GhostERC20 created) {
        created = GhostERC20(vault.factory().deployToken("Test", symbol, 6, 0));
        created.enableGhost();
        created.mint(address(this), SUPPLY);
        created.approve(address(vault), type(uint256).max);
    }

    function fresh() internal returns (uint256) {
        return Field.hash(abi.encode(++counter));
    }

    function commit(address asset, uint256 amount) internal {
        vault.commit{value: asset == address(0) ? amount : 0}(bytes32(fresh()), asset, amount);
    }

    /// @dev A valid reveal of `amount` to RECIPIENT with no outputs.
    function draft(address asset, uint256 amount) internal {
        delete terms;
        delete joined;
        terms.token = asset;
        terms.recipient = RECIPIENT;
        inputs = [uint256(tree.getRoot()), fresh(), 0, 0, amount, 0, vault.scope(), 0];
        bind();
    }

    /// @dev Brings tag and context in line with the terms, by the protocol's formulas.
    function bind() internal {
        uint256 id = PoseidonT3.hash([uint256(uint160(terms.token == address(0) ? handler : terms.token)), 0]);
        inputs[5] = terms.policyId == address(0)
            ? id
            : Field.hash(abi.encode(id, terms.policyId, Field.hash(terms.policyParams)));
        bytes memory head =
            abi.encode(block.chainid, vault, terms.recipient, terms.relayer, terms.fee, terms.gasDrop, terms.deadline);
        inputs[7] = Field.hash(bytes.concat(head, keccak256(terms.memos[0]), keccak256(terms.memos[1])));
    }

    function submit() internal virtual {
        vault.spend{value: terms.gasDrop}(point, points, point, inputs, terms);
    }

    function submitMany() internal {
        vault.spendMany{value: terms.gasDrop}(point, points, point, manyInputs(), terms);
    }

    function manyInputs() internal view returns (uint256[11] memory all) {
        for (uint256 i; i < 11; ++i) {
            all[i] = i < 2 ? inputs[i] : i < 5 ? joined[i - 2] : inputs[i - 3];
        }
    }

    function refused(bytes4 selector) internal {
        vm.expectPartialRevert(selector);
        submit();
    }

    /// @dev `inputs` as `reveal` takes them.
    function inputList() internal view returns (uint256[] memory list) {
        list = new uint256[](8);
        for (uint256 i; i < 8; ++i) {
            list[i] = inputs[i];
        }
    }
}
