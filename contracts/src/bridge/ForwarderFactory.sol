// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {ICommitRevealVault} from "../vault/ICommitRevealVault.sol";
import {ISpendManyVault} from "../vault/ISpendManyVault.sol";
import {GhostWrapper} from "../wrap/GhostWrapper.sol";
import {Forwarder} from "./Forwarder.sol";
import {IWarpRouter} from "./IWarpRouter.sol";
import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {ReentrancyGuard} from "@openzeppelin/contracts/utils/ReentrancyGuard.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";

/// @title Sends a reveal on, over the bridge or out of a wrapper, with no wallet of its owner's involved
/// @notice A spend pays a forwarder, which obeys one key. It has no owner, and holds nothing itself.
contract ForwarderFactory is EIP712("Ghostlight Forwarder", "1"), ReentrancyGuard {
    enum Action {
        Transfer,
        Bridge,
        Unwrap
    }

    struct Instruction {
        /// A ghost token.
        address token;
        Action action;
        /// The router or the wrapper.
        address via;
        uint32 domain;
        address recipient;
        uint256 amount;
        /// Paid `fee` on top of `amount`.
        address relayer;
        uint256 fee;
        uint256 nonce;
        uint256 deadline;
    }

    struct Signed {
        address owner;
        Instruction instruction;
        bytes signature;
    }

    bytes32 private constant TYPE_HASH = keccak256(
        "Instruction(address token,uint8 action,address via,uint32 domain,address recipient,uint256 amount,address relayer,uint256 fee,uint256 nonce,uint256 deadline)"
    );

    /// @notice The token vault.
    ICommitRevealVault public immutable vault;
    /// @notice Each forwarder is a minimal proxy of this.
    address public immutable implementation = address(new Forwarder());
    /// @notice The nonce of each forwarder's next instruction.
    mapping(address forwarder => uint256) public nonces;
    /// @notice A running hash of every `Forwarded`, by which a client checks the logs that it read.
    bytes32 public history;

    /// @param messageId Zero unless it went over the bridge.
    event Forwarded(
        address forwarder,
        address token,
        Action action,
        uint32 domain,
        address recipient,
        uint256 amount,
        uint256 fee,
        bytes32 messageId
    );

    error NotSignedByOwner();
    error InstructionUsed();
    error DeadlinePassed();
    error NotThisForwarder();
    error BridgeFeeNotCovered();
    error InvalidPayee(address payee);

    constructor(ICommitRevealVault vault_) {
        vault = vault_;
    }

    /// @notice Spends into a forwarder and carries out its instruction, or does neither. Coin beyond the spend's gas
    /// drop goes to the forwarder too.
    function spendAndForward(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[8] calldata publicInputs,
        ICommitRevealVault.Spend calldata s,
        Signed memory signed
    ) external payable nonReentrant {
        if (s.recipient != forwarderOf(signed.owner)) revert NotThisForwarder();
        vault.spend{value: s.gasDrop}(a, b, c, publicInputs, s);
        _forward(signed, msg.value - s.gasDrop);
    }

    /// @notice `spendAndForward` for up to four notes. It reverts if the vault has no `spendMany`.
    function spendManyAndForward(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[11] calldata publicInputs,
        ICommitRevealVault.Spend calldata s,
        Signed memory signed
    ) external payable nonReentrant {
        if (s.recipient != forwarderOf(signed.owner)) revert NotThisForwarder();
        ISpendManyVault(address(vault)).spendMany{value: s.gasDrop}(a, b, c, publicInputs, s);
        _forward(signed, msg.value - s.gasDrop);
    }

    /// @notice Carries out an instruction alone, for money whose spend was submitted without it.
    function forward(Signed memory signed) external payable nonReentrant {
        _forward(signed, msg.value);
    }

    /// @notice The forwarder that obeys `owner`. It can be paid before it exists.
    function forwarderOf(address owner) public view returns (address) {
        return Clones.predictDeterministicAddress(implementation, bytes32(uint256(uint160(owner))));
    }

    function _forward(Signed memory signed, uint256 topUp) private {
        Instruction memory order = signed.instruction;
        address payable forwarder = payable(forwarderOf(signed.owner));
        bytes32 digest = _hashTypedDataV4(keccak256(abi.encode(TYPE_HASH, order)));
        if (ECDSA.recover(digest, signed.signature) != signed.owner) revert NotSignedByOwner();
        if (order.nonce != nonces[forwarder]++) revert InstructionUsed();
        if (block.timestamp > order.deadline) revert DeadlinePassed();
        if (order.recipient == address(0) || order.recipient == forwarder) revert InvalidPayee(order.recipient);
        if (forwarder.code.length == 0) {
            Clones.cloneDeterministic(implementation, bytes32(uint256(uint160(signed.owner))));
        }
        if (topUp != 0) Address.sendValue(forwarder, topUp);

        if (order.fee != 0) {
            _act(forwarder, order.token, 0, abi.encodeCall(IERC20.transfer, (order.relayer, order.fee)));
        }
        bytes32 messageId = _send(forwarder, order);
        history = keccak256(
            abi.encode(
                history,
                forwarder,
                order.token,
                order.action,
                order.domain,
                order.recipient,
                order.amount,
                order.fee,
                messageId
            )
        );
        emit Forwarded(
            forwarder, order.token, order.action, order.domain, order.recipient, order.amount, order.fee, messageId
        );
    }

    function _send(address payable forwarder, Instruction memory order) private returns (bytes32 messageId) {
        if (order.action == Action.Transfer) {
            _act(forwarder, order.token, 0, abi.encodeCall(IERC20.transfer, (order.recipient, order.amount)));
            // Coin that was meant for the bridge goes along, if the recipient takes it.
            if (forwarder.balance != 0) Forwarder(forwarder).act(order.recipient, forwarder.balance, "");
            return 0;
        }
        _act(forwarder, order.token, 0, abi.encodeCall(IERC20.approve, (order.via, order.amount)));
        if (order.action == Action.Unwrap) {
            _act(forwarder, order.via, 0, abi.encodeCall(GhostWrapper.unwrap, (order.amount, order.recipient)));
            return 0;
        }
        uint256 price = IWarpRouter(order.via).quoteGasPayment(order.domain);
        if (price > forwarder.balance) revert BridgeFeeNotCovered();
        bytes memory transfer = abi.encodeCall(
            IWarpRouter.transferRemote, (order.domain, bytes32(uint256(uint160(order.recipient))), order.amount)
        );
        return abi.decode(_act(forwarder, order.via, price, transfer), (bytes32));
    }

    function _act(address payable forwarder, address target, uint256 value, bytes memory data)
        private
        returns (bytes memory)
    {
        (bool succeeded, bytes memory answer) = Forwarder(forwarder).act(target, value, data);
        return Address.verifyCallResultFromTarget(target, succeeded, answer);
    }
}
