// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {INoteVault} from "./INoteVault.sol";

/// @title Burns tokens into notes, and mints them back against a proof
/// @dev The native coin is named by `address(0)` or by the `NativeAssetHandler`'s address; events use the latter.
/// Only the ABI is shared with other Ghost Protocol deployments. A commitment built by their formula is accepted
/// here and can never be spent.
interface ICommitRevealVault is INoteVault {
    /// @notice The public terms of a spend. The proof is bound to all of them.
    /// @param recipient Receives the amount less the fee, and the gas drop. Zero for a private payment.
    /// @param relayer Receives the fee.
    /// @param gasDrop Native coin that the submitter sends along for the recipient.
    /// @param deadline The last timestamp at which the spend is valid, or zero for none.
    /// @param memos One for each output; empty where there is no output.
    struct Spend {
        address token;
        address policyId;
        bytes policyParams;
        address recipient;
        address relayer;
        uint256 fee;
        uint256 gasDrop;
        uint256 deadline;
        bytes[2] memos;
    }

    /// @notice `amount` of `token` entered the pool as the note at `leafIndex`.
    event CommitmentInserted(bytes32 indexed commitment, uint256 leafIndex, address indexed token, uint256 amount);
    /// @notice Who made a commit, so that a client can warn of a linkable reveal without asking about transactions.
    event CommitSender(uint256 leafIndex, address sender);
    /// @notice What a policy note's tag was made from.
    event PolicyAttached(bytes32 indexed tag, address token, address policyId, bytes policyParams);
    /// @notice `amount`, fee included, left the pool. A private payment has the zero address as recipient.
    event Revealed(bytes32 indexed nullifier, address indexed recipient, address token, uint256 amount);

    error InvalidAmount();
    error TokenNotRegistered(address token);
    error WrongValueSent();
    error PolicyHasNoCode();
    error PolicyParamsTooLong();
    error PolicyParamsWithoutPolicy();
    error PolicyValidationFailed();
    error WrongPublicInputCount();
    error AmountMismatch();
    error FeeExceedsAmount();
    error DeadlinePassed();
    error MemoWithoutOutput();
    error InvalidPayee(address payee);
    error ExceedsOutstanding();
    error GasDropFailed();

    /// @notice `commitNote` with no policy and no memo. The caller keeps the note's secrets.
    function commit(bytes32 commitment, address token, uint256 amount) external payable;

    /// @notice `commitNote` with no memo. The caller keeps the note's secrets.
    function commitWithPolicy(
        bytes32 commitment,
        address token,
        uint256 amount,
        address policyId,
        bytes calldata policyParams
    ) external payable;

    /// @notice Burns `amount` against the caller's allowance, or takes it as `msg.value`, and appends a note.
    /// @param commitment `Poseidon(owner, blinding)`.
    /// @param amount Above zero and below 2^112.
    /// @param policyId An `IRevealPolicy`, or zero. One that never allows a spend destroys the note.
    /// @param policyParams At most 2,048 bytes; empty without a policy.
    /// @param memo At most 256 bytes, by which the owner finds the note.
    function commitNote(
        bytes32 commitment,
        address token,
        uint256 amount,
        address policyId,
        bytes calldata policyParams,
        bytes calldata memo
    ) external payable;

    /// @notice An EIP-2612 signature by the caller, for the vault and exactly the committed amount.
    struct Permit {
        uint256 deadline;
        uint8 v;
        bytes32 r;
        bytes32 s;
    }

    /// @notice `commitNote` with the allowance given by a permit. It also works if the permit was already used.
    function commitNoteWithPermit(
        bytes32 commitment,
        address token,
        uint256 amount,
        address policyId,
        bytes calldata policyParams,
        bytes calldata memo,
        Permit calldata permit
    ) external;

    /// @notice `spend` with no relayer, fee, gas drop, deadline or memos.
    /// @param publicInputs Exactly eight, of which the fifth equals `amount`.
    function reveal(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[] calldata publicInputs,
        address token,
        uint256 amount,
        address recipient,
        address policyId,
        bytes calldata policyParams
    ) external;

    /// @notice Spends a note. Anyone may submit it, sending `s.gasDrop` as `msg.value`.
    /// @param publicInputs root, nullifier, two output leaves, amount, tag, scope, context.
    function spend(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[8] calldata publicInputs,
        Spend calldata s
    ) external payable;

    /// @notice What was committed and not yet revealed. No more than this can leave, even with a forged proof.
    function outstanding(address token) external view returns (uint256);
}
