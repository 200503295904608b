import { expect, test } from 'vitest'
import vectors from '../../test/fixtures/mark-vectors.json'
import { deriveKeys } from './keys.ts'
import {
  batchRowKey,
  changeBlinding,
  commitBlinding,
  markIn,
  payeeBlinding,
  referenceIn,
  referenceMark,
  requestMark,
} from './marks.ts'
import { noteKeyOf, nullifierOf, scopeOf } from './note.ts'
import { decodePhrase } from './phrase.ts'

const { viewKey } = await deriveKeys(decodePhrase(vectors.payer))
const scope = scopeOf(vectors.chainId, vectors.vault)
const key = vectors.idempotencyKey

test('a request’s mark, its commit and its change give the worked values', () => {
  const leaf = BigInt(vectors.spentLeaf)
  const nullifier = nullifierOf(noteKeyOf(viewKey, leaf), leaf, scope)
  const spend = { nullifier, recipient: vectors.recipient, fee: BigInt(vectors.fee) }
  expect(requestMark(viewKey, key)).toBe(vectors.requestMark)
  expect(String(commitBlinding(viewKey, scope, key, 0))).toBe(vectors.commitBlinding)
  expect(String(changeBlinding(viewKey, vectors.requestMark, spend))).toBe(vectors.changeBlinding)
  expect(markIn(BigInt(vectors.changeBlinding))).toEqual({ kind: 'request', mark: vectors.requestMark })
})

test('a reference reads back, has a fresh tail each time, and is never cut', () => {
  expect(referenceIn(BigInt(vectors.paymentBlinding))).toBe(vectors.reference)
  const blindings = [1, 2].map(() => payeeBlinding(referenceMark('請求書-01')))
  expect([blindings.map(referenceIn), new Set(blindings).size]).toEqual([['請求書-01', '請求書-01'], 2])
  expect(() => referenceMark('請求書-012')).toThrow('at most 12 bytes, and this one has 13')
})

test('other blindings have no mark', () => {
  const marked = BigInt(vectors.changeBlinding)
  expect([0n, marked ^ (1n << 240n), marked | (4n << 224n)].map(markIn)).toEqual([undefined, undefined, undefined])
})

test('a batch row’s key gives the worked value, in any letter case', () => {
  const { batch, key: expected, ...row } = vectors.batchRow
  expect(batchRowKey(batch, row)).toBe(expected)
  expect(batchRowKey(batch.toUpperCase(), { ...row, to: row.to.toLowerCase() })).toBe(expected)
  expect(batchRowKey(batch, { ...row, repeats: 0 })).not.toBe(expected)
})
