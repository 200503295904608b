import fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { reservedSalt, tokenAddress } from '../../protocol/salt.ts'
import { mineSalt } from './mine.ts'
import { chanceAfter, expectedAttempts, matchesPattern, parsePattern } from './pattern.ts'
import { searchSalts } from './search.ts'

const pattern = (fields) => parsePattern({ prefix: '', suffix: '', leadingZeros: 0, matchCase: false, ...fields })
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
  [{ leadingZeros: 2, suffix: 'c' }, /^0x00.*c$/i],
  [{ suffix: 'e0d' }, /e0d$/i],
  [{ prefix: 'aB', matchCase: true }, /^0xaB/],
  [{ prefix: 'F', suffix: 'c', matchCase: true }, /^0xF.*c$/],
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
  [{ leadingZeros: 1.5 }, /whole number/],
  [{ leadingZeros: Number.NaN }, /whole number/],
  [{ leadingZeros: 41 }, /up to 40/],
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

test.each([0, 1, 2, 3, 4])('a range wraps at 2^64, with the match at offset %i', async (offset) => {
  const first = 2n ** 64n - 3n
  const nonce = BigInt.asUintN(64, first + BigInt(offset))
  expect(await searchSalts(job({ prefix: addressAt(nonce) }), first, 5)).toBe(nonce)
})

test('the right digits in the wrong case are no match', async () => {
  const address = addressAt(3n)
  expect(matchesPattern(address.toLowerCase(), pattern({ prefix: address, matchCase: true }))).toBe(true)
  expect(await searchSalts(job({ prefix: address.toLowerCase(), matchCase: true }), 0n, 9)).toBeUndefined()
})

test('the chance keeps its precision at long odds', () => {
  expect(chanceAfter(65_536, pattern({ prefix: 'beef' }))).toBeCloseTo(1 - 1 / Math.E)
  expect(chanceAfter(1, pattern({ leadingZeros: 40 })) * 16 ** 40).toBeCloseTo(1)
})

test('batches are disjoint, and attempts count up to the match', async () => {
  const ranges = []
  const onProgress = vi.fn()
  let found = 0n
  const search = async (wanted, first, count) => {
    const turn = ranges.push({ first, count })
    if (turn <= 4) return undefined
    if (turn > 5) return new Promise(() => {})
    found = await searchSalts(wanted, first, count)
    return found
  }
  const { attempts } = await mineSalt(job({ prefix: '1' }), { searchers: [search, search], onProgress })
  for (let i = 1; i < ranges.length; i++)
    expect(ranges[i].first).toBe(ranges[i - 1].first + BigInt(ranges[i - 1].count))
  expect(attempts).toBe(Number(found - ranges[0].first) + 1)
  expect(onProgress.mock.lastCall[0].attempts).toBe(Number(ranges[4].first - ranges[0].first))
})

test.each([100, 5000])('batches settle at 150 ms for a searcher that tries %i nonces a millisecond', async (speed) => {
  let now = 0
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now)
  onTestFinished(() => clock.mockRestore())
  const controller = new AbortController()
  const search = vi.fn(async (_job, _first, count) => {
    now += count / speed
  })
  const onProgress = vi.fn(() => search.mock.calls.length === 4 && controller.abort())
  const mining = mineSalt(job({ prefix: '1' }), { searchers: [search], signal: controller.signal, onProgress })
  await expect(mining).rejects.toMatchObject({ code: 'CANCELLED' })
  expect(search).toHaveBeenCalledTimes(4)
  expect(search.mock.lastCall[2] / speed).toBeCloseTo(150, 1)
  expect(onProgress.mock.lastCall[0].rate).toBeCloseTo(1000 * speed)
})

test('mining on the caller’s own thread can be cancelled', async () => {
  const mining = mineSalt(job({ leadingZeros: 40 }), { searchers: [searchSalts], signal: AbortSignal.timeout(1) })
  await expect(mining).rejects.toMatchObject({ code: 'CANCELLED' })
})

test('nothing starts without a searcher, or after an abort', async () => {
  const wanted = job({ prefix: '1' })
  const search = vi.fn()
  await expect(mineSalt(wanted, { searchers: [] })).rejects.toMatchObject({ code: 'INVALID_INPUT' })
  await expect(mineSalt(wanted, { searchers: [search], signal: AbortSignal.abort() })).rejects.toMatchObject({
    code: 'CANCELLED',
  })
  expect(search).not.toHaveBeenCalled()
})

test.each([
  ['fails', () => Promise.reject(new Error('Crashed.')), /Crashed/],
  ['names a nonce in its range that does not match', async (_job, first) => first, /failed its check/],
  ['names a nonce that cannot exist', async () => 2n ** 64n, /failed its check/],
])('a searcher that %s ends the search', async (_fault, search, message) => {
  const searchers = [() => new Promise(() => {}), search]
  await expect(mineSalt(job({ leadingZeros: 40 }), { searchers })).rejects.toThrow(message)
})

test('the best match so far is a real address, and only ever improves', async () => {
  const wanted = job({ prefix: 'be', suffix: 'abcdefabcdef' })
  const controller = new AbortController()
  const seen = []
  const onProgress = ({ best }) => seen.push(best) === 3 && controller.abort()
  await mineSalt(wanted, { searchers: [searchSalts], signal: controller.signal, onProgress }).catch(() => {})
  const counts = seen.map(({ matched }) => matched)
  expect(counts).toEqual(counts.toSorted())
  for (const { address, matched, wanted: digits } of seen) {
    const constrained = address.slice(2, 4) + address.slice(-12)
    expect([digits, matched > 2]).toEqual([14, true])
    expect(constrained.toLowerCase().slice(0, matched)).toBe('beabcdefabcdef'.slice(0, matched))
  }
})
