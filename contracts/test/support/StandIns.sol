// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

import {ISpendManyVerifier} from "../../src/vault/ISpendManyVerifier.sol";
import {ISpendVerifier} from "../../src/vault/ISpendVerifier.sol";

/// @dev Accepts every proof but one that starts with 1, so it also plays a forger. Real proofs are tested on Anvil.
contract StandInVerifier is ISpendVerifier {
    function verifyProof(uint256[2] calldata a, uint256[2][2] calldata, uint256[2] calldata, uint256[8] calldata)
        external
        pure
        returns (bool)
    {
        return a[0] != 1;
    }
}

/// @dev The same, for the spend-many circuit.
contract StandInManyVerifier is ISpendManyVerifier {
    function verifyProof(uint256[2] calldata a, uint256[2][2] calldata, uint256[2] calldata, uint256[11] calldata)
        external
        pure
        returns (bool)
    {
        return a[0] != 1;
    }
}

/// @dev Answers as its parameters say. It takes an amount of 1 for the fee.
contract ScriptedPolicy {
    enum Answer {
        Allow,
        Deny,
        Revert,
        Loop,
        Write,
        Nothing,
        Two,
        Megabyte,
        DenyFee,
        DenyRecipient,
        NothingForFee
    }

    uint256 private written;

    function validate(bytes32, bytes32, address, uint256 amount, address, bytes calldata params)
        external
        returns (uint256)
    {
        Answer answer = abi.decode(params, (Answer));
        if (answer == Answer.Revert) {
            assembly {
                mstore(0, 1)
                revert(0, 32)
            }
        }
        // The first call leaves `true` in the vault's memory, which an empty second reply does not overwrite.
        if (answer == Answer.Nothing || (answer == Answer.NothingForFee && amount == 1)) assembly { return(0, 0) }
        if (answer == Answer.Megabyte) {
            assembly {
                mstore(0, 1)
                return(0, 0x100000)
            }
        }
        while (answer == Answer.Loop) {}
        if (answer == Answer.Write) written++;
        if (answer == Answer.Two) return 2;
        if (answer == Answer.DenyRecipient && amount != 1) return 0;
        return answer == Answer.Deny || (answer == Answer.DenyFee && amount == 1) ? 0 : 1;
    }
}

/// @dev Allows a spend only if it was given 100,000 gas, less its own dispatch.
contract GasCheckingPolicy {
    fallback(bytes calldata) external returns (bytes memory) {
        return abi.encode(gasleft() > 99_800 && gasleft() < 100_000);
    }
}

/// @dev Replies `true`, padded to `length` bytes. It pays for the same memory whatever the length.
contract PaddingPolicy {
    function validate(bytes32, bytes32, address, uint256, address, bytes calldata params) external pure {
        uint256 length = abi.decode(params, (uint256));
        assembly {
            mstore(160000, 0)
            mstore(0, 1)
            return(0, length)
        }
    }
}

/// @dev Makes one call when it is paid, and keeps the answer.
contract CallingPayee {
    address private immutable target;
    bytes private data;
    bytes public answer;

    constructor(address target_, bytes memory data_) {
        target = target_;
        data = data_;
    }

    receive() external payable {
        (, answer) = target.call(data);
    }
}
