import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'

function inBrowser(...languages: string[]) {
  vi.resetModules()
  vi.stubGlobal('navigator', { languages })
  return import('./amounts.ts')
}
afterEach(() => vi.unstubAllGlobals())

test.each([['de-DE'], ['pt-BR'], ['en-US', 'fr'], ['en-US@posix', 'tr']])(
  'asks about 1.500 in %s %s',
  async (...tags) => {
    const { parseTypedAmount, parseTypedSupply, displayAmount } = await inBrowser(...tags)
    expect(() => parseTypedAmount('1.500', 6)).toThrow('1500 or 1.5?')
    expect(() => parseTypedSupply('1.500', 6)).toThrow('1500 or 1.5?')
    expect(parseTypedAmount(displayAmount(1_234_000n, 6), 6)).toBe(1_234_000n)
  },
)

test.each(['en-US', 'de-CH', 'ja'])('reads 1.500 as one and a half in %s', async (tag) => {
  const { parseTypedAmount, displayAmount } = await inBrowser(tag)
  expect(parseTypedAmount('1.500', 6)).toBe(1_500_000n)
  expect(displayAmount(1_234_000n, 6)).toBe('1.234')
})

test.each([
  ['en-US', 12_345_670_000n, '12,345.67'],
  ['en-US', 12_345_000_000n, '12,345.00'],
  ['en-US', 1_234_567_000_000n, '1,234,567'],
  ['en-US', 1_500_000_000n, '1500'],
  ['es-ES', 12_345_670_000n, '12.345,67'],
  ['es-ES', 12_345_000_000n, '12.345,00'],
  ['es-ES', 1_234_000n, '1,2340'],
  ['zh-CN', 12_345_670_000n, '12,345.67'],
])('writes an amount as %s does, with one reading: %s', async (tag, amount, text) => {
  expect((await inBrowser(tag)).displayAmount(amount, 6)).toBe(text)
})

test.each(['en-US', 'es-ES', 'es-MX', 'fr', 'de-CH', 'hi-IN', 'ar-EG', 'fa', 'zh-CN'])(
  'reads back every amount that it shows in %s',
  async (tag) => {
    const { displayAmount, parseTypedAmount } = await inBrowser(tag)
    const amounts = fc
      .tuple(fc.bigInt(0n, 10n ** 7n), fc.nat(20))
      .map(([digits, zeros]) => digits * 10n ** BigInt(zeros))
    fc.assert(
      fc.property(amounts, fc.constantFrom(0, 2, 3, 6, 18), (amount, decimals) => {
        expect(parseTypedAmount(displayAmount(amount, decimals), decimals, { allowZero: true })).toBe(amount)
      }),
      { seed: 15, numRuns: 300 },
    )
  },
)

test.each([
  [1_234_567_890n, 6, 1_234_567_800n],
  [999_999n, 6, 999_900n],
  [123_456n, 18, 123_400n],
  [12n, 18, 12n],
  [123_456n, 2, 123_456n],
])('shortens %s with %s decimals downwards, and never to zero', async (amount, decimals, short) => {
  expect((await inBrowser('en')).shortenAmount(amount, decimals)).toBe(short)
})

test('reads what it filled in, after a change of locale too', async () => {
  const saved = (await inBrowser('en-US')).amountInputText(1234n, 3)
  expect((await inBrowser('de-DE')).parseTypedAmount(saved, 3)).toBe(1234n)
})
