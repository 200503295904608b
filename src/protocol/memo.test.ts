import fc from 'fast-check'
import { bytesToHex, hexToBytes, numberToBytes } from 'viem'
import { describe, expect, test } from 'vitest'
import { deriveBytes, joinBytes, wordBytes } from './bytes.ts'
import { encrypt } from './cipher.ts'
import { FIELD } from './field.ts'
import { deriveKeys, deriveViewKeys } from './keys.ts'
import { createNote, newEphemeralKey, openIncoming, openOutgoing } from './memo.ts'
import { leafOf, VALUE_LIMIT } from './note.ts'
import { sharedSecret } from './x25519.ts'

const [alice, bob, carol] = await Promise.all([1, 2, 3].map((byte) => deriveKeys(new Uint8Array(16).fill(byte))))
const note = { owner: bob.owner, blinding: 5n, value: 100n, tag: 7n }
const sent = await createNote(alice, bob, note)
const NEITHER = [undefined, undefined]

// 0, 1, both points of order eight, and then -1, 0 and 1 as 2^255 - 19 and its neighbours.
const SMALL_ORDER = [
  '00'.repeat(32),
  `01${'00'.repeat(31)}`,
  'e0eb7a7c3b41b8ae1656e3faf19fc46ada098deb9c32b1fd866205165f49b800',
  '5f9c95bca3508c24b1d0b1559c83ef5b04445cc4581c8e86d8224eddd09f1157',
  ...['ec', 'ed', 'ee'].map((low) => `${low}${'ff'.repeat(30)}7f`),
].map((hex) => hexToBytes(`0x${hex}`))

/** What the payee and the sender find. */
const opened = (published) => Promise.all([openIncoming(bob, published), openOutgoing(alice, published)])
const withMemo = (bytes) => ({ ...sent, memo: bytesToHex(bytes) })

/** A memo from Alice to Bob that decrypts beside the leaf of `real`, and tells of `claimed`. */
async function sealed(real, claimed, { epk, secret } = {}) {
  if (!epk) {
    const key = await newEphemeralKey()
    epk = key.publicKey
    secret = await sharedSecret(key, bob.memoPublicKey)
  }
  const leaf = leafOf(real)
  const opening = joinBytes(wordBytes(claimed.blinding), numberToBytes(claimed.value, { size: 16 }))
  const incomingKey = deriveBytes(secret, 'ghostlight/memo/v1', 32, joinBytes(epk, bob.memoPublicKey))
  const outgoingKey = deriveBytes(wordBytes(alice.viewKey), 'ghostlight/outgoing/v1', 32, epk)
  const incoming = await encrypt(incomingKey, opening, wordBytes(leaf))
  const record = joinBytes(wordBytes(claimed.owner), bob.memoPublicKey, opening)
  const outgoing = await encrypt(outgoingKey, record, wordBytes(leaf))
  return { leaf, tag: real.tag, memo: bytesToHex(joinBytes(Uint8Array.of(1), epk, incoming, outgoing)) }
}

describe('a new note', () => {
  test('opens for its payee and its sender', () =>
    fc.assert(
      fc.asyncProperty(fc.bigInt(0n, VALUE_LIMIT - 1n), fc.bigInt(0n, FIELD - 1n), async (value, blinding) => {
        const published = await createNote(alice, bob, { value, blinding, tag: 7n })
        const expected = { ...note, value, blinding }
        const epk = hexToBytes(published.memo).slice(1, 33)
        expect(await opened(published)).toEqual([expected, { ...expected, memoPublicKey: bob.memoPublicKey, epk }])
      }),
      {
        numRuns: 20,
        examples: [
          [0n, 0n],
          [VALUE_LIMIT - 1n, FIELD - 1n],
        ],
      },
    ))

  test('opens with the viewing key alone', async () =>
    expect(await openIncoming(await deriveViewKeys(bob.viewKey), sent)).toEqual(note))

  test('opens for nobody else', async () => {
    for (const keys of [alice, carol]) expect(await openIncoming(keys, sent)).toBeUndefined()
    for (const keys of [bob, carol]) expect(await openOutgoing(keys, sent)).toBeUndefined()
  })

  test('has a fresh blinding and a fresh epk', async () => {
    const [first, second] = await Promise.all([1, 2].map(() => createNote(alice, bob, { value: 1n, tag: 7n })))
    expect(first.blinding).not.toBe(second.blinding)
    expect(first.memo.slice(4, 68)).not.toBe(second.memo.slice(4, 68))
  })

  test.each([-1n, VALUE_LIMIT])('cannot be worth %s', (value) =>
    expect(createNote(alice, bob, { value, tag: 7n })).rejects.toMatchObject({ code: 'INVALID_AMOUNT' }),
  )

  test('cannot go to a memo key of small order, whose memos everyone could read', async () => {
    for (const memoPublicKey of SMALL_ORDER) {
      await expect(createNote(alice, { ...bob, memoPublicKey }, note)).rejects.toMatchObject({
        code: 'INVALID_ADDRESS',
      })
    }
  })
})

describe('a scan skips', () => {
  const bytes = hexToBytes(sent.memo)

  test('junk, also of the right length and version', () => {
    const shaped = fc.uint8Array({ minLength: 224, maxLength: 224 }).map((rest) => Uint8Array.of(1, ...rest))
    return fc.assert(
      fc.asyncProperty(fc.oneof(shaped, fc.uint8Array({ maxLength: 256, size: 'max' })), async (junk) => {
        expect(await opened(withMemo(junk))).toEqual(NEITHER)
      }),
    )
  })

  test.each([
    ['no memo', new Uint8Array()],
    ['a memo one byte short', bytes.slice(0, -1)],
    ['a memo one byte long', Uint8Array.of(...bytes, 0)],
    ['version 0', bytes.with(0, 0)],
    ['version 2', bytes.with(0, 2)],
  ])('%s', async (_, memo) => expect(await opened(withMemo(memo))).toEqual(NEITHER))

  // X25519 ignores the top bit of an epk, so there only the salt notices.
  test('the part of a memo in which a bit was flipped', async () => {
    for (let index = 1; index < bytes.length; index++) {
      const found = await opened(withMemo(bytes.with(index, bytes[index] ^ 0x80)))
      expect(found.map(Boolean), `byte ${index}`).toEqual([index >= 97, index >= 33 && index < 97])
    }
  })

  test('an epk of small order, even with a memo sealed under its all-zero secret', async () => {
    for (const epk of SMALL_ORDER) {
      expect(await openIncoming(bob, await sealed(note, note, { epk, secret: new Uint8Array(32) }))).toBeUndefined()
    }
  })

  test.each([
    ['amount', { value: 1n }],
    ['token', { tag: 8n }],
  ])('a memo copied to a commit of another %s', async (_, changes) => {
    const copy = { ...note, ...changes }
    expect(await opened({ leaf: leafOf(copy), tag: copy.tag, memo: sent.memo })).toEqual(NEITHER)
  })

  test('a true leaf and memo shown under another tag', async () =>
    expect(await opened({ ...sent, tag: 8n })).toEqual(NEITHER))

  test.each([
    ['claims more than the leaf holds', {}, { value: 101n }],
    ['gives another blinding', {}, { blinding: 6n }],
    ['tells of a note that someone else owns', { owner: carol.owner }, {}],
    ['gives the blinding plus p, which hashes alike', {}, { blinding: note.blinding + FIELD }],
    ['tells of a value that the circuit cannot spend', { value: VALUE_LIMIT }, { value: VALUE_LIMIT }],
  ])('a memo that %s', async (_, real, claimed) => {
    expect(await opened(await sealed(note, note))).toMatchObject([note, note])
    expect(await opened(await sealed({ ...note, ...real }, { ...note, ...claimed }))).toEqual(NEITHER)
  })

  test.each([
    ['zero', 0n],
    ['above p', bob.owner + FIELD],
  ])('an outgoing part whose payee is %s', async (_, owner) =>
    expect(await openOutgoing(alice, await sealed({ ...note, owner }, { ...note, owner }))).toBeUndefined(),
  )
})
