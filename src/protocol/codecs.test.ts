import { LeanIMT } from '@zk-kit/lean-imt'
import fc from 'fast-check'
import { bytesToHex } from 'viem'
import { expect, test } from 'vitest'
import vectors from '../../test/fixtures/vectors.json'
import { decodePrivateAddress, encodePrivateAddress } from './address.ts'
import { FIELD, hash2 } from './field.ts'
import { decodePhrase } from './phrase.ts'
import { NoteTree } from './tree.ts'

test('the tree agrees with zk-kit’s, also after a truncation', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 20 }), fc.nat(9), fc.nat(), (size, undone, choice) => {
      const leaves = Array.from({ length: size + undone }, (_, index) => BigInt(index + 1))
      const tree = new NoteTree()
      for (const leaf of leaves) tree.append(leaf)
      tree.truncate(size)
      const { root, siblings } = new LeanIMT(hash2, leaves.slice(0, size)).generateProof(choice % size)
      const path = tree.path(choice % size)
      expect([path.root, path.siblings.filter(Boolean)]).toEqual([root, siblings])
    }),
    { numRuns: 40 },
  )
})

test('a private address is refused with any character changed, or an owner outside the field', () => {
  const { address, viewingKey } = vectors.bob
  for (let at = 6; at < address.length; at++) {
    expect(() => decodePrivateAddress([...address].with(at, address[at] === 'q' ? 'p' : 'q').join(''))).toThrow(
      /typing mistake/,
    )
  }
  for (const owner of [0n, FIELD])
    expect(() => decodePrivateAddress(encodePrivateAddress({ owner, memoPublicKey: new Uint8Array(32) }))).toThrow(
      /no account/,
    )
  expect(() => decodePrivateAddress(viewingKey)).toThrow(/viewing key/)
  expect(String(decodePrivateAddress(` ${address.toUpperCase()}\n`).owner)).toBe(vectors.bob.owner)
})

const words = vectors.bob.phrase.split(' ')
const numbered = words.map((word, index) => `${index + 1}) ${word}`)

test.each([
  `\ufeff${words.join('\r\n').toUpperCase()}\r\n`,
  words.join(', '),
  numbered.join(' '),
  numbered
    .slice(0, 6)
    .map((left, row) => `${left}\t${numbered[row + 6]}`)
    .join('\n'),
  words.map((word) => word.slice(0, 4)).join(' '),
])('words are read from %j', (text) => expect(bytesToHex(decodePhrase(text))).toBe(vectors.bob.entropy))

test('a wrong word is named by position, with a suggestion', () => {
  const failure = (typed) =>
    Promise.resolve(typed.join(' '))
      .then(decodePhrase)
      .catch(({ message, suggestion }) => ({ message, suggestion }))
  return Promise.all([
    expect(failure(words.with(5, 'patern'))).resolves.toEqual({
      message: 'Word 6 is not one of the recovery words.',
      suggestion: 'pattern',
    }),
    expect(failure(words.slice(1))).resolves.toMatchObject({ message: expect.stringContaining('has 11') }),
    expect(failure(words.toReversed())).resolves.toMatchObject({ message: expect.stringContaining('order') }),
  ])
})
