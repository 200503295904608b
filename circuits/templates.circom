// SPDX-License-Identifier: GPL-3.0-or-later
pragma circom 2.2.0;

include "circomlib/circuits/bitify.circom";
include "circomlib/circuits/comparators.circom";
include "circomlib/circuits/poseidon.circom";

// The root of a LeanIMT that holds `leaf` at position `index`.
template LeanRoot(depth) {
    signal input leaf;
    signal input index;
    signal input siblings[depth];
    signal output root;

    // A direction other than 0 or 1 would blend node and sibling into any pair of children.
    signal isRight[depth] <== Num2Bits(depth)(index);

    signal node[depth + 1];
    signal left[depth];
    signal parent[depth];
    signal alone[depth];
    node[0] <== leaf;
    for (var i = 0; i < depth; i++) {
        left[i] <== node[i] + isRight[i] * (siblings[i] - node[i]);
        parent[i] <== Poseidon(2)([left[i], node[i] + siblings[i] - left[i]]);
        // A node without a sibling moves up unchanged.
        alone[i] <== IsZero()(siblings[i]);
        node[i + 1] <== parent[i] + alone[i] * (node[i] - parent[i]);
    }
    root <== node[depth];
}

// Spends one note: `amount` leaves the pool, and the rest becomes up to two new notes.
template Spend(depth, valueBits) {
    // The order of declaration is the order of the public inputs.
    signal input root;
    signal input nullifier;
    signal input outLeaves[2];
    signal input amount;
    signal input tag;
    signal input scope;
    signal input context;

    signal input spendKey;
    signal input blinding;
    signal input value;
    signal input index;
    signal input siblings[depth];
    signal input outCommitments[2];
    signal input outValues[2];

    // 1. The note is derived from the spend key, so its viewer or its sender cannot spend it.
    signal viewKey <== Poseidon(1)([spendKey]);
    signal owner <== Poseidon(1)([viewKey]);
    signal commitment <== Poseidon(2)([owner, blinding]);
    signal leaf <== Poseidon(3)([commitment, value, tag]);

    // A note has one nullifier in a scope. Any freedom here would be a second spend.
    signal noteKey <== Poseidon(2)([viewKey, leaf]);
    signal derivedNullifier <== Poseidon(3)([noteKey, leaf, scope]);
    nullifier === derivedNullifier;

    // 2. The note is in the tree, so nobody spends one that was never paid for.
    signal derivedRoot <== LeanRoot(depth)(leaf, index, siblings);
    root === derivedRoot;

    // 3. Value is conserved. Without the ranges, a part could wrap round the field and go negative.
    _ <== Num2Bits(valueBits)(amount);
    _ <== Num2Bits(valueBits)(outValues[0]);
    _ <== Num2Bits(valueBits)(outValues[1]);
    value === amount + outValues[0] + outValues[1];

    // 4. Each output is a note under the same tag, or is absent.
    signal outNotes[2];
    for (var i = 0; i < 2; i++) {
        outNotes[i] <== Poseidon(3)([outCommitments[i], outValues[i], tag]);
        // A published leaf holds the value counted above, and keeps the token and the policy.
        outLeaves[i] * (outLeaves[i] - outNotes[i]) === 0;
        // Value cannot go to an absent leaf, where it would be lost.
        outValues[i] * (outLeaves[i] - outNotes[i]) === 0;
    }

    // 5. The proof is bound to its recipient, fee, deadline and memos.
    signal contextSquared <== context * context;
}

// Spends up to `count` notes of one owner and one tag. An absent input has the nullifier zero.
// The same note can be given twice, so the vault must refuse equal nullifiers.
template SpendMany(count, depth, valueBits) {
    signal input root;
    signal input nullifiers[count];
    signal input outLeaves[2];
    signal input amount;
    signal input tag;
    signal input scope;
    signal input context;

    signal input spendKey;
    signal input blindings[count];
    signal input values[count];
    signal input indices[count];
    signal input siblings[count][depth];
    signal input outCommitments[2];
    signal input outValues[2];

    signal viewKey <== Poseidon(1)([spendKey]);
    signal owner <== Poseidon(1)([viewKey]);

    signal commitments[count];
    signal leaves[count];
    signal noteKeys[count];
    signal derivedNullifiers[count];
    signal derivedRoots[count];
    var total = 0;
    for (var i = 0; i < count; i++) {
        commitments[i] <== Poseidon(2)([owner, blindings[i]]);
        leaves[i] <== Poseidon(3)([commitments[i], values[i], tag]);
        noteKeys[i] <== Poseidon(2)([viewKey, leaves[i]]);
        derivedNullifiers[i] <== Poseidon(3)([noteKeys[i], leaves[i], scope]);
        derivedRoots[i] <== LeanRoot(depth)(leaves[i], indices[i], siblings[i]);

        // A published nullifier is the note's own.
        nullifiers[i] * (nullifiers[i] - derivedNullifiers[i]) === 0;
        // Value counts only with its nullifier.
        values[i] * (nullifiers[i] - derivedNullifiers[i]) === 0;
        // A published note is in the tree, which also keeps its value in range.
        nullifiers[i] * (root - derivedRoots[i]) === 0;
        total += values[i];
    }

    // The rest is as in `Spend`.
    _ <== Num2Bits(valueBits)(amount);
    _ <== Num2Bits(valueBits)(outValues[0]);
    _ <== Num2Bits(valueBits)(outValues[1]);
    total === amount + outValues[0] + outValues[1];

    signal outNotes[2];
    for (var i = 0; i < 2; i++) {
        outNotes[i] <== Poseidon(3)([outCommitments[i], outValues[i], tag]);
        outLeaves[i] * (outLeaves[i] - outNotes[i]) === 0;
        outValues[i] * (outLeaves[i] - outNotes[i]) === 0;
    }

    signal contextSquared <== context * context;
}

// Add new templates here, at the end. The pinned `spend.wasm` depends on where `LeanRoot` and `Spend` stand in this file.
