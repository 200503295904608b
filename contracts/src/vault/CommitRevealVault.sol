// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {IRevealPolicy} from "../policies/IRevealPolicy.sol";
import {AssetGuard} from "../tokens/AssetGuard.sol";
import {GhostERC20} from "../tokens/GhostERC20.sol";
import {GhostERC20Factory} from "../tokens/GhostERC20Factory.sol";
import {Field} from "./Field.sol";
import {ICommitRevealVault} from "./ICommitRevealVault.sol";
import {ISpendVerifier} from "./ISpendVerifier.sol";
import {NativeAssetHandler} from "./NativeAssetHandler.sol";
import {NoteVault} from "./NoteVault.sol";
import {Signals} from "./Signals.sol";

/// @title The token vault
/// @notice It has no owner, and cannot be paused or upgraded.
/// @dev It creates the contracts that it trusts in its constructor, so there is no wiring step to get wrong or race.
contract CommitRevealVault is ICommitRevealVault, NoteVault {
    /// @notice Every note is worth less than this.
    uint256 public constant VALUE_LIMIT = 2 ** 112;
    /// @notice The longest policy parameters, in bytes.
    uint256 public constant MAX_POLICY_PARAMS_LENGTH = 2048;
    /// @notice The gas that one policy call gets.
    uint256 public constant POLICY_GAS = 100_000;

    /// @notice Holds the committed native coin.
    NativeAssetHandler public immutable nativeAssetHandler;
    /// @notice Deploys the tokens that this vault accepts.
    GhostERC20Factory public immutable factory;
    /// @notice Lists the tokens that this vault accepts.
    AssetGuard public immutable assetGuard;

    /// @inheritdoc ICommitRevealVault
    mapping(address token => uint256) public outstanding;

    constructor(ISpendVerifier verifier_) NoteVault(verifier_) {
        nativeAssetHandler = new NativeAssetHandler();
        factory = new GhostERC20Factory(address(nativeAssetHandler));
        assetGuard = factory.assetGuard();
    }

    /// @inheritdoc ICommitRevealVault
    function commit(bytes32 commitment, address token, uint256 amount) external payable {
        _commit(commitment, token, amount, address(0), "", "");
    }

    /// @inheritdoc ICommitRevealVault
    function commitWithPolicy(
        bytes32 commitment,
        address token,
        uint256 amount,
        address policyId,
        bytes memory policyParams
    ) external payable {
        _commit(commitment, token, amount, policyId, policyParams, "");
    }

    /// @inheritdoc ICommitRevealVault
    function commitNote(
        bytes32 commitment,
        address token,
        uint256 amount,
        address policyId,
        bytes memory policyParams,
        bytes memory memo
    ) external payable {
        _commit(commitment, token, amount, policyId, policyParams, memo);
    }

    /// @inheritdoc ICommitRevealVault
    function commitNoteWithPermit(
        bytes32 commitment,
        address token,
        uint256 amount,
        address policyId,
        bytes memory policyParams,
        bytes memory memo,
        Permit calldata permit
    ) external {
        // Only the factory's own tokens are ever called.
        if (!assetGuard.isRegistered(token)) revert TokenNotRegistered(token);
        // Anyone can submit a permit first. The allowance then exists, and the burn checks it.
        try GhostERC20(token)
            .permit(msg.sender, address(this), amount, permit.deadline, permit.v, permit.r, permit.s) {}
            catch {}
        _commit(commitment, token, amount, policyId, policyParams, memo);
    }

    /// @inheritdoc ICommitRevealVault
    function reveal(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[] memory publicInputs,
        address token,
        uint256 amount,
        address recipient,
        address policyId,
        bytes memory policyParams
    ) external {
        if (publicInputs.length != Signals.COUNT) revert WrongPublicInputCount();
        if (publicInputs[Signals.AMOUNT] != amount) revert AmountMismatch();
        Spend memory s;
        s.token = token;
        s.policyId = policyId;
        s.policyParams = policyParams;
        s.recipient = recipient;
        _spend(a, b, c, _toFixedLength(publicInputs), s);
    }

    /// @inheritdoc ICommitRevealVault
    function spend(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[8] calldata publicInputs,
        Spend calldata s
    ) external payable {
        _spend(a, b, c, publicInputs, s);
    }

    function _commit(
        bytes32 commitment,
        address token,
        uint256 amount,
        address policyId,
        bytes memory policyParams,
        bytes memory memo
    ) private nonReentrant {
        token = _asset(token);
        bool isNative = token == address(nativeAssetHandler);
        if (amount == 0 || amount >= VALUE_LIMIT) revert InvalidAmount();
        if (msg.value != (isNative ? amount : 0)) revert WrongValueSent();
        if (policyParams.length > MAX_POLICY_PARAMS_LENGTH) revert PolicyParamsTooLong();
        uint256 tag = _tag(token, policyId, policyParams);
        if (policyId != address(0)) {
            if (policyId.code.length == 0) revert PolicyHasNoCode();
            emit PolicyAttached(bytes32(tag), token, policyId, policyParams);
        }

        outstanding[token] += amount;
        uint256 leafIndex = _commitNote(commitment, amount, tag, memo);
        emit CommitmentInserted(commitment, leafIndex, token, amount);
        emit CommitSender(leafIndex, msg.sender);

        if (isNative) nativeAssetHandler.deposit{value: amount}();
        else GhostERC20(token).vaultBurn(msg.sender, amount);
    }

    function _spend(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[8] memory inputs,
        Spend memory s
    ) private nonReentrant {
        _checkSpend(inputs, s);
        if (!verifier.verifyProof(a, b, c, inputs)) revert InvalidProof();
        if (s.policyId != address(0)) {
            _checkPolicy(inputs, s, s.recipient, inputs[Signals.AMOUNT] - s.fee);
            // Otherwise the fee would be a way round the policy.
            if (s.fee != 0) _checkPolicy(inputs, s, s.relayer, s.fee);
        }
        _settle(inputs, s);
    }

    /// @dev Checks the terms and the public inputs, but not the proof. It sets `s.token` to the address that events use.
    function _checkSpend(uint256[8] memory inputs, Spend memory s) internal view {
        s.token = _asset(s.token);
        _checkTerms(inputs, s);
        _checkSignals(inputs, _tag(s.token, s.policyId, s.policyParams), _context(s));
    }

    /// @dev Records a spend that has passed every check, adds its outputs, and pays it.
    function _settle(uint256[8] memory inputs, Spend memory s) internal {
        uint256 amount = inputs[Signals.AMOUNT];
        if (amount > outstanding[s.token]) revert ExceedsOutstanding();
        outstanding[s.token] -= amount;
        _recordSpend(inputs, s.relayer, s.fee, s.gasDrop);
        for (uint256 i; i < 2; ++i) {
            uint256 leaf = inputs[Signals.OUT_LEAVES + i];
            if (leaf != 0) _addNote(leaf, inputs[Signals.TAG], s.memos[i]);
        }
        emit Revealed(bytes32(inputs[Signals.NULLIFIER]), s.recipient, s.token, amount);

        // Tokens are minted before the gas drop hands over control, so that the supply cap never sees them missing.
        _pay(s.token, s.recipient, amount - s.fee);
        _pay(s.token, s.relayer, s.fee);
        if (s.gasDrop != 0) {
            (bool paid,) = s.recipient.call{value: s.gasDrop}("");
            if (!paid) revert GasDropFailed();
        }
    }

    function _checkTerms(uint256[8] memory inputs, Spend memory s) private view {
        uint256 amount = inputs[Signals.AMOUNT];
        if (s.fee > amount) revert FeeExceedsAmount();
        if (msg.value != s.gasDrop) revert WrongValueSent();
        if (s.deadline != 0 && block.timestamp > s.deadline) revert DeadlinePassed();
        for (uint256 i; i < 2; ++i) {
            if (inputs[Signals.OUT_LEAVES + i] == 0 && s.memos[i].length != 0) revert MemoWithoutOutput();
        }
        if (amount != s.fee || s.gasDrop != 0) _checkPayee(s.recipient, s.token);
        if (s.fee != 0) _checkPayee(s.relayer, s.token);
    }

    /// @dev Nothing could ever move value out of these addresses.
    function _checkPayee(address payee, address token) private view {
        if (payee == address(0) || payee == address(this) || payee == address(nativeAssetHandler) || payee == token) {
            revert InvalidPayee(payee);
        }
    }

    function _checkPolicy(uint256[8] memory inputs, Spend memory s, address payee, uint256 amount) private view {
        bytes memory question = abi.encodeCall(
            IRevealPolicy.validate,
            (
                _digest(inputs),
                bytes32(inputs[Signals.NULLIFIER]),
                payee,
                amount,
                s.token == address(nativeAssetHandler) ? address(0) : s.token,
                s.policyParams
            )
        );
        address policy = s.policyId;
        bool allowed;
        // Only one word is copied, so that a huge reply costs the submitter nothing.
        assembly ("memory-safe") {
            let succeeded := staticcall(POLICY_GAS, policy, add(question, 32), mload(question), 0, 32)
            allowed := and(and(succeeded, gt(returndatasize(), 31)), eq(mload(0), 1))
        }
        if (!allowed) revert PolicyValidationFailed();
    }

    function _pay(address token, address payee, uint256 amount) private {
        if (amount == 0) return;
        if (token == address(nativeAssetHandler)) nativeAssetHandler.release(payee, amount);
        else GhostERC20(token).vaultMint(payee, amount);
    }

    function _asset(address token) private view returns (address) {
        return token == address(0) ? address(nativeAssetHandler) : token;
    }

    function _tag(address token, address policyId, bytes memory policyParams) private view returns (uint256) {
        uint256 tokenIdHash = assetGuard.tokenIdHash(token);
        if (tokenIdHash == 0) revert TokenNotRegistered(token);
        if (policyId != address(0)) return Field.hash(abi.encode(tokenIdHash, policyId, Field.hash(policyParams)));
        if (policyParams.length != 0) revert PolicyParamsWithoutPolicy();
        return tokenIdHash;
    }

    function _context(Spend memory s) private view returns (uint256) {
        bytes32[2] memory memoHashes = [keccak256(s.memos[0]), keccak256(s.memos[1])];
        return Field.hash(
            abi.encode(block.chainid, address(this), s.recipient, s.relayer, s.fee, s.gasDrop, s.deadline, memoHashes)
        );
    }

    function _digest(uint256[8] memory inputs) private pure returns (bytes32) {
        return keccak256(
            abi.encode(
                inputs[Signals.NULLIFIER],
                inputs[Signals.OUT_LEAVES],
                inputs[Signals.OUT_LEAVES + 1],
                inputs[Signals.AMOUNT],
                inputs[Signals.TAG],
                inputs[Signals.CONTEXT]
            )
        );
    }

    function _toFixedLength(uint256[] memory values) private pure returns (uint256[8] memory inputs) {
        for (uint256 i; i < Signals.COUNT; ++i) {
            inputs[i] = values[i];
        }
    }
}
