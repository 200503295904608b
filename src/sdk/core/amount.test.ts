import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { formatAmount, parseAmount } from './amount.ts'

test.each([
  ['12.5', 12_500_000n],
  [' +12,5 ', 12_500_000n],
  ['\ufeff.000001\r\n', 1n],
  ['0,500', 500_000n],
  ['1234,500', 1_234_500_000n],
  ['1 500,25', 1_500_250_000n],
  ['1,000,000', 10n ** 12n],
  ['1.50000000', 1_500_000n],
  ['１２\u200b', 12_000_000n],
  ['1,234.5', 1_234_500_000n],
  ['1.234,5', 1_234_500_000n],
  ['1’234', 1_234_000_000n],
  ['12,34,567', 1_234_567_000_000n],
])('reads %j', (text, amount) => expect(parseAmount(text, 6)).toBe(amount))

test.each([
  ['', /Enter/],
  ['−1', /negative/],
  ['0.0', /more than zero/],
  ['1e6', /exponent may have been rounded/],
  ['.', /not an amount/],
  ['1.2.3', /not an amount/],
  ['0x10', /not an amount/],
  ['1 5', /not an amount/],
  ['1,50,0', /not an amount/],
  ['1²', /not an amount/],
  ['10,000', /10000 or 10\?/],
  ['0.0000001', /never rounded/],
  ['1,500', /1500 or 1.5\?/],
  ['9'.repeat(121), /too long/],
])('refuses %j', (text, reason) => expect(() => parseAmount(text, 6)).toThrow(reason))

test('reads back every amount that it formats', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 208n), fc.nat(36), (amount, decimals) => {
      expect(parseAmount(formatAmount(amount, decimals), decimals, { allowZero: true })).toBe(amount)
    }),
  )
})

describe('where the decimal separator is a comma', () => {
  const options = { decimalComma: true }

  test.each([
    ['1.500', /1500 or 1\.5\?/],
    ['10.000', /10000 or 10\?/],
    // The suggested answer must not be refused in its turn.
    ['1.234', /1234 or 1\.2340\?/],
    ['1,234', /1234 or 1\.2340\?/],
  ])('asks what %j means', (text, question) => expect(() => parseAmount(text, 6, options)).toThrow(question))

  test.each([
    ['1,5', 1_500_000n],
    ['1.5', 1_500_000n],
    ['0.500', 500_000n],
    ['1234.500', 1_234_500_000n],
    ['1.500,00', 1_500_000_000n],
    ['1.500.000', 1_500_000_000_000n],
  ])('reads %j', (text, amount) => expect(parseAmount(text, 6, options)).toBe(amount))

  test('keeps the released results without the option', () => {
    expect(parseAmount('1.500', 6)).toBe(1_500_000n)
    expect(formatAmount(1_234_000n, 6)).toBe('1.234')
  })

  test('reads back every amount that it formats', () => {
    fc.assert(
      fc.property(fc.bigInt(1n, 10n ** 7n), fc.nat(5), (amount, decimals) => {
        expect(parseAmount(formatAmount(amount, decimals, options), decimals, options)).toBe(amount)
      }),
      { examples: [[1234n, 3]] },
    )
  })
})
