import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseAddress } from './address.ts'
import { formatAmount, parseAmount } from './amount.ts'
import { decodeText } from './text.ts'

test.each([
  ['1,5', 1_500_000n],
  [' 1.5\r\n', 1_500_000n],
  ['\ufeff.5', 500_000n],
  ['0,500', 500_000n],
  ['1234,500', 1_234_500_000n],
  ['1.5000000000', 1_500_000n],
  ['1,500.25', 1_500_250_000n],
  ['1.500,25', 1_500_250_000n],
  ['1 500,25', 1_500_250_000n],
  ['1,000,000', 10n ** 12n],
  ['１２', 12_000_000n],
])('%j is %i', (text, amount) => expect(parseAmount(text, 6)).toBe(amount))

test.each([
  ['1,500', /1500 or 1\.5\?/],
  ['10,000', /10000 or 10\?/],
  ['0.0000001', /never rounded/],
  ['0,0', /more than zero/],
  ['-1', /negative/],
  ['', /Enter/],
  ...['1e6', '0x10', '.', '1.2.3', '1 5', '1,50,0', '1²'].map((text) => [text, /not an amount/]),
])('%j is refused', (text, message) => expect(() => parseAmount(text, 6)).toThrow(message))

test('every shown amount reads back exactly', () => {
  fc.assert(
    fc.property(
      fc.bigInt(1n, 2n ** 208n),
      fc.nat(18),
      (amount, decimals) => parseAmount(formatAmount(amount, decimals), decimals) === amount,
    ),
  )
})

test('an address may be in one case and among spaces, but not with a bad checksum', () => {
  const address = '0xE0823225f6Ea4eBCa9D3de4FE02AdE90E47F7d14'
  for (const text of [` ${address}\n`, address.toLowerCase(), address.toUpperCase()])
    expect(parseAddress(text)).toBe(address)
  expect(() => parseAddress(address.replace('E0', 'e0'))).toThrow(/checksum/)
  expect(() => parseAddress(address.slice(0, -1))).toThrow(/40 characters/)
})

test.each(['', '\ufeff'])('files decode from UTF-8 and both orders of UTF-16, with mark %j', (mark) => {
  const encode = (encoding) => Buffer.from(`${mark}{"é":1}`, encoding)
  for (const bytes of [encode('utf8'), encode('utf16le'), encode('utf16le').swap16()])
    expect(decodeText(bytes)).toBe('{"é":1}')
})
