import fc from 'fast-check'
import { expect, test } from 'vitest'
import { reservedSalt, tokenAddress } from '../../protocol/salt.ts'
import { mineSalt } from './mine.ts'
import { expectedAttempts, parsePattern } from './pattern.ts'
import { searchSalts } from './search.ts'

const pattern = (fields) => parsePattern({ prefix: '', suffix: '', leadingZeros: '', matchCase: false, ...fields })
const job = (fields) => ({
  factory: `0x${'12'.repeat(20)}`,
  deployer: `0x${'ab'.repeat(20)}`,
  initCodeHash: `0x${'cd'.repeat(32)}`,
  pattern: pattern(fields),
})
const addressAt = (nonce) => {
  const { factory, deployer, initCodeHash } = job({ prefix: '0' })
  return tokenAddress(factory, reservedSalt(deployer, nonce), initCodeHash)
}

test('the kernel gives the whole of viem’s address, in both lanes and across carries, and stays in its range', async () => {
  const starts = fc.oneof(fc.bigInt(0n, 2n ** 63n), fc.constantFrom(2n ** 24n - 2n, 2n ** 32n - 1n, 2n ** 40n - 3n))
  await fc.assert(
    fc.asyncProperty(starts, fc.nat(6), async (first, offset) => {
      const wanted = job({ prefix: addressAt(first + BigInt(offset)) })
      expect(await searchSalts(wanted, first, offset + 1)).toBe(first + BigInt(offset))
      expect(await searchSalts(wanted, first, offset)).toBeUndefined()
    }),
  )
})

test.each([
  [{ prefix: ' 0xA ', suffix: '7' }, /^0xa.*7$/i],
  [{ leadingZeros: '1', prefix: 'f' }, /^0x0f/i],
  [{ prefix: 'aB', matchCase: true }, /^0xaB/],
])('%j finds the first nonce that a plain loop does', async (fields, expected) => {
  let nonce = 0n
  while (!expected.test(addressAt(nonce))) nonce++
  expect(await searchSalts(job(fields), 0n, 100_000)).toBe(nonce)
})

test.each([
  [{ prefix: 'ghost' }, /“g”/],
  [{ suffix: '1 2' }, /suffix/],
  [{}, /Enter a prefix/],
  [{ leadingZeros: '-1' }, /whole number/],
  [{ leadingZeros: '39', suffix: 'ab' }, /only 40/],
])('%j is refused', (fields, message) => expect(() => pattern(fields)).toThrow(message))

test('letter case doubles the odds for each letter', () => {
  expect(expectedAttempts(pattern({ prefix: 'a1B' }))).toBe(4096)
  expect(expectedAttempts(pattern({ prefix: 'a1B', matchCase: true }))).toBe(16384)
})

test('a mined salt is reserved for its deployer and gives its address', async () => {
  const wanted = job({ prefix: 'beef' })
  const { salt, address } = await mineSalt(wanted, { searchers: [searchSalts, searchSalts] })
  expect(salt.startsWith(`${wanted.deployer}47485354`)).toBe(true)
  expect(address).toMatch(/^0xbeef/i)
  expect(tokenAddress(wanted.factory, salt, wanted.initCodeHash)).toBe(address)
})

test('a wrong result is never shown, and a hanging searcher can be cancelled', async () => {
  await expect(mineSalt(job({ prefix: 'beefbeef' }), { searchers: [async () => 1n] })).rejects.toThrow(
    /failed its check/,
  )
  const hanging = mineSalt(job({ prefix: '1' }), {
    searchers: [() => new Promise(() => {})],
    signal: AbortSignal.timeout(1),
  })
  await expect(hanging).rejects.toMatchObject({ code: 'CANCELLED' })
})
