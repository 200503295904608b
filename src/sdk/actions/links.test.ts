import { expect, test } from 'vitest'
import { encodePrivateAddress } from '../../protocol/address.ts'
import { deriveKeys } from '../../protocol/keys.ts'
import { giftLink, parseGiftLink, parsePaymentLink, paymentLink } from './links.ts'

const [vault, handler, token] = ['1', '2', '3'].map((digit) => `0x${digit.repeat(40)}`)
const place = {
  vault,
  deployment: { chainConfig: { chainId: 5446 }, contractAddresses: { NATIVE_ASSET_HANDLER_ADDRESS: handler } },
}
const entropy = new Uint8Array(16).fill(251)
const gift = giftLink('https://app.example/?from=mail#/send', place, entropy)

test('a gift link keeps its key in the fragment', () => {
  expect(gift).toBe(`https://app.example/#/claim?v=1&chain=5446&vault=${vault}&key=-_v7-_v7-_v7-_v7-_v7-w`)
})

test.each([gift, `(${gift}).`, gift.replace('&key', '\r\n&key'), `${gift}==`])('opens %j', (text) => {
  expect(parseGiftLink(text, place)).toEqual(entropy)
})

test.each([
  [/damaged/, gift.slice(0, -2)],
  [/cut short/, gift.split('&')[0]],
  [/newer release/, gift.replace('v=1', 'v=2')],
  [/another chain/, gift.replace('5446', '1')],
  [/another chain or vault/, gift.replace(vault, token)],
])('says %s', (reason, text) => expect(() => parseGiftLink(text, place)).toThrow(reason))

test('a payment request reads back, unless its amount is not in base units', async () => {
  const request = { to: encodePrivateAddress(await deriveKeys(entropy)), token, amount: 10n ** 30n + 1n }
  const link = paymentLink('https://app.example/', place, request)
  expect(parsePaymentLink(link, place)).toEqual(request)
  expect(() => parsePaymentLink(link.replace('amount=1', 'amount=1.'), place)).toThrow(/amount/)
})
