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

test('reads what it filled in, after a change of locale too', async () => {
  const saved = (await inBrowser('en-US')).amountInputText(1234n, 3)
  expect((await inBrowser('de-DE')).parseTypedAmount(saved, 3)).toBe(1234n)
})
