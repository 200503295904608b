import { inspect } from 'node:util'
import { bech32, bech32m } from '@scure/base'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import vectors from '../../test/fixtures/vectors.json'
import { decodePrivateAddress, decodeViewingKey, encodePrivateAddress, encodeViewingKey } from './address.ts'
import { wordBytes } from './bytes.ts'
import { GhostError } from './error.ts'
import { FIELD } from './field.ts'

const ALPHABET = 'qpzry9x8gf2tvdw0s3jn54khce6mua7l'
const elements = fc.bigInt(1n, FIELD - 1n)

/** The error for `text`. A viewing key is a secret, so nothing that a log would print may quote the input. */
function refusal(decode, text) {
  try {
    decode(text)
  } catch (error) {
    expect(error).toBeInstanceOf(GhostError)
    const printed = inspect(error)
    const pieces = text.slice(10).match(/[a-z\d]{12}/gi) ?? []
    expect(pieces.filter((piece) => printed.includes(piece))).toEqual([])
    return error
  }
  expect.unreachable('The text was accepted.')
}

test('a private address survives a round trip', () =>
  fc.assert(
    fc.property(elements, fc.uint8Array({ minLength: 32, maxLength: 32 }), (owner, memoPublicKey) => {
      expect(decodePrivateAddress(encodePrivateAddress({ owner, memoPublicKey }))).toEqual({ owner, memoPublicKey })
    }),
  ))

test('a viewing key survives a round trip', () =>
  fc.assert(
    fc.property(elements, (viewKey) => decodeViewingKey(encodeViewingKey(viewKey)) === viewKey),
    { examples: [[1n], [FIELD - 1n]] },
  ))

test('neither kind passes for the other', () => {
  expect(refusal(decodePrivateAddress, vectors.alice.viewingKey).message).toMatch(/viewing key.*secret/)
  expect(refusal(decodeViewingKey, vectors.alice.address).message).toMatch(/starts with “ghostview1”/)
})

describe.each([
  ['a private address', decodePrivateAddress, vectors.alice.address, 'ghost', 32],
  ['a viewing key', decodeViewingKey, vectors.alice.viewingKey, 'ghostview', 0],
])('%s', (_, decode, text, prefix, restLength) => {
  function crafted({ version = 1, element = 1n, rest = restLength, head = prefix, codec = bech32m, extra = [] }) {
    const bytes = Uint8Array.of(version, ...wordBytes(element), ...new Uint8Array(64).fill(9)).slice(0, 33 + rest)
    return codec.encode(head, [...codec.toWords(bytes), ...extra], false)
  }

  test.each([
    ['with spaces round it', `  ${text}\n`],
    ['in upper case', text.toUpperCase()],
    ['with a capital first letter', `G${text.slice(1)}`],
    ['wrapped over lines', text.replace(/.{30}/g, '$&\r\n')],
    ['with invisible characters', `\ufeff${text.slice(0, 20)}\u200b\u00ad${text.slice(20)}`],
  ])('is read %s', (_, written) => expect(decode(written)).toEqual(decode(text)))

  test('is refused with any one character changed, dropped or doubled', () => {
    for (const [index, character] of [...text].entries()) {
      const other = ALPHABET[(ALPHABET.indexOf(character) + 1) % 32]
      for (const typed of [other, 'é', '', character.repeat(2)]) {
        expect(refusal(decode, text.slice(0, index) + typed + text.slice(index + 1)).code).toBe('INVALID_ADDRESS')
      }
    }
  })

  test('is refused when cut short anywhere', () => {
    for (let length = 0; length < text.length; length++)
      expect(refusal(decode, text.slice(0, length)).code).toBe('INVALID_ADDRESS')
  })

  test.each([
    ['version 0', { version: 0 }, /version/],
    ['version 2, of another length', { version: 2, rest: restLength + 5 }, /version/],
    ['a zero element', { element: 0n }, /no account/],
    ['an element of p', { element: FIELD }, /no account/],
    ['a byte too many', { rest: restLength + 1 }, /wrong length/],
    ['a byte too few', { rest: restLength - 1 }, /wrong length/],
    ['padding that is not zero', { extra: [1] }, /typing mistake/],
    ['the older bech32 checksum', { codec: bech32 }, /typing mistake/],
    ['a prefix that only starts like the right one', { head: `${prefix}1x` }, /typing mistake/],
  ])('is refused with %s', (_, changes, message) => {
    expect(() => decode(crafted({}))).not.toThrow()
    const error = refusal(decode, crafted(changes))
    expect(error.message).toMatch(message)
    expect(error.code).toBe('version' in changes ? 'UNSUPPORTED_VERSION' : 'INVALID_ADDRESS')
  })

  test('is never found in junk', () =>
    fc.assert(
      fc.property(fc.constantFrom('', `${prefix}1`), fc.string({ unit: 'binary', size: 'medium' }), (head, junk) => {
        expect(refusal(decode, head + junk).code).toBe('INVALID_ADDRESS')
      }),
      { examples: [['', text.repeat(100)]] },
    ))
})
