// SPDX-License-Identifier: GPL-3.0-or-later
pragma solidity ^0.8.24;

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
        DenyFee
    }

    uint256 private written;

    function validate(bytes32, bytes32, address, uint256 amount, address, bytes calldata params)
        external
        returns (uint256)
    {
        Answer answer = abi.decode(params, (Answer));
        if (answer == Answer.Revert) assembly {
            mstore(0, 1)
            revert(0, 32)
        }
        if (answer == Answer.Nothing) assembly { return(0, 0) }
        if (answer == Answer.Megabyte) assembly {
            mstore(0, 1)
            return(0, 0x100000)
        }
        while (answer == Answer.Loop) {}
        if (answer == Answer.Write) written++;
        if (answer == Answer.Two) return 2;
        return answer == Answer.Deny || (answer == Answer.DenyFee && amount == 1) ? 0 : 1;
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
