import { bytesToHex, hexToBytes } from 'viem'
import { describe, expect, test } from 'vitest'
import vectors from '../../test/fixtures/vectors.json'
import { decodePrivateAddress, decodeViewingKey, encodePrivateAddress, encodeViewingKey } from './address.ts'
import { historyAfterNote, historyAfterSpend } from './history.ts'
import { deriveKeys, memoSecretKey, sharedAccountEntropy } from './keys.ts'
import { createNote, openIncoming, openOutgoing } from './memo.ts'
import { noteKeyOf, policyTagOf, scopeOf, tokenIdHashOf } from './note.ts'
import { decodePhrase, encodePhrase } from './phrase.ts'
import { reservedSalt, saltReservedFor } from './salt.ts'
import { buildWitness, contextOf, spendDigest } from './spend.ts'
import { NoteTree } from './tree.ts'
import { importX25519 } from './x25519.ts'

const alice = await deriveKeys(hexToBytes(vectors.alice.entropy))
const bob = await deriveKeys(hexToBytes(vectors.bob.entropy))

const noteFor = async (payee, vector) =>
  createNote(alice, payee, {
    value: BigInt(vector.value),
    tag: BigInt(vector.tag),
    blinding: BigInt(vector.blinding),
    ephemeral: await importX25519(hexToBytes(vector.ephemeralSecretKey)),
  })
const spent = await noteFor(alice, vectors.notes.spent)
const payment = await noteFor(bob, vectors.notes.payment)
const change = await noteFor(alice, vectors.notes.change)

test.each([
  ['alice', alice],
  ['bob', bob],
])('the keys of %s', (name, keys) => {
  const vector = vectors[name]
  expect({
    entropy: bytesToHex(decodePhrase(vector.phrase)),
    phrase: encodePhrase(keys.entropy),
    spendKey: String(keys.spendKey),
    viewKey: String(keys.viewKey),
    owner: String(keys.owner),
    memoKey: bytesToHex(memoSecretKey(keys.viewKey)),
    memoPublicKey: bytesToHex(keys.memoPublicKey),
    address: encodePrivateAddress(keys),
    viewingKey: encodeViewingKey(keys.viewKey),
  }).toEqual(vector)
  expect(decodePrivateAddress(vector.address)).toEqual({ owner: keys.owner, memoPublicKey: keys.memoPublicKey })
  expect(decodeViewingKey(vector.viewingKey)).toBe(keys.viewKey)
})

test('tags and scope', () => {
  const { policyId, policyParams, tag } = vectors.policy
  expect(String(tokenIdHashOf(vectors.token))).toBe(vectors.tokenIdHash)
  expect(String(policyTagOf(tokenIdHashOf(vectors.token), policyId, policyParams))).toBe(tag)
  expect(String(scopeOf(vectors.chainId, vectors.vault))).toBe(vectors.scope)
})

test.each([
  ['spent', spent, alice],
  ['payment', payment, bob],
  ['change', change, alice],
])('the %s note and its memo', async (name, note, payee) => {
  const vector = vectors.notes[name]
  expect([String(note.commitment), String(note.leaf), note.memo]).toEqual([vector.commitment, vector.leaf, vector.memo])
  const opened = { owner: payee.owner, blinding: BigInt(vector.blinding), value: BigInt(vector.value), tag: note.tag }
  expect(await openIncoming(payee, note)).toEqual(opened)
  expect(await openOutgoing(alice, note)).toEqual({
    ...opened,
    memoPublicKey: payee.memoPublicKey,
    epk: hexToBytes(vector.epk),
  })
})

describe('the spend', () => {
  const tree = new NoteTree()
  for (const leaf of vectors.leaves) tree.append(BigInt(leaf))
  const { fee, gasDrop, deadline } = vectors.spend
  const terms = { ...vectors.spend, fee: BigInt(fee), gasDrop: BigInt(gasDrop), deadline: BigInt(deadline) }
  const witness = buildWitness({
    keys: alice,
    note: spent,
    path: tree.path(4),
    amount: 101n * 10n ** 18n,
    outputs: [payment, change],
    scope: scopeOf(vectors.chainId, vectors.vault),
    context: contextOf(vectors.chainId, vectors.vault, terms),
  })

  test('circuit input', () => {
    const printed = JSON.parse(
      JSON.stringify(witness, (_, value) => (typeof value === 'bigint' ? String(value) : value)),
    )
    expect(printed).toEqual(vectors.circuitInput)
    expect(String(noteKeyOf(alice.viewKey, spent.leaf))).toBe(vectors.notes.spent.noteKey)
  })

  test('digest', () => expect(spendDigest(witness)).toBe(vectors.spendDigest))

  test('history', () => {
    const after = [payment, change].reduce(historyAfterNote, historyAfterSpend(vectors.history.before, witness))
    expect(after).toBe(vectors.history.afterSpend)
  })
})

test('shared account', () => {
  const { epk, entropy } = vectors.sharedAccountEntropy
  expect(bytesToHex(sharedAccountEntropy(alice.entropy, hexToBytes(epk)))).toBe(entropy)
})

test('reserved salt', () => {
  const { deployer, nonce, salt } = vectors.reservedSalt
  expect(reservedSalt(deployer, BigInt(nonce))).toBe(salt)
  expect(saltReservedFor(salt)).toBe(deployer)
  expect(saltReservedFor(vectors.spendDigest)).toBeUndefined()
})
