import { describe, expect, test } from 'vitest'
import { encodePrivateAddress } from '../../protocol/address.ts'
import { deriveKeys } from '../../protocol/keys.ts'
import { NATIVE } from '../config/deployment.ts'
import { parseDestination } from './destination.ts'
import { giftLink, paymentLink } from './links.ts'

const to = '0x70997970C51812dc3A010C7d01b50e0d17dc79C8'
const token = '0x5FbDB2315678afecb367f032d93F642f64180aa3'
const network = {
  vault: token,
  deployment: {
    chainConfig: { chainId: 5446 },
    tokenConfigs: {},
    contractAddresses: { NATIVE_ASSET_HANDLER_ADDRESS: to },
  },
}
const ghost = encodePrivateAddress(await deriveKeys(new Uint8Array(16).fill(1)))
const read = (text) => parseDestination(text, network)

test('an address says which kind of transfer it takes, however it was pasted', () => {
  expect(read(`“${to}”`)).toEqual({ kind: 'reveal', to })
  expect(read(` ${to.toLowerCase()}\u200b\n`)).toEqual({ kind: 'reveal', to })
  expect(read(`${ghost.slice(0, 70)}\n${ghost.slice(70)}`.toUpperCase())).toEqual({ kind: 'pay', to: ghost })
})

test.each(['INV-42', 'a&b=c #?.', 'Nº 4+2)', '发票42'])(
  'a request link carries the reference %s, also at the end of a sentence',
  (reference) => {
    const request = { to: ghost, token, amount: 5n, reference }
    expect(read(`${paymentLink('https://a.example/', network, request)}.`)).toEqual({ kind: 'pay', ...request })
  },
)

describe('an ethereum: URI', () => {
  test.each([
    [`ethereum:${to}`, {}],
    [`ETHEREUM:pay-${to}@5446?value=0`, {}],
    [`ethereum:${to}?value=2.014e18&gas=21000`, { token: NATIVE, amount: 2_014_000_000_000_000_000n }],
    [`ethereum:${to}?value=1e+3`, { token: NATIVE, amount: 1000n }],
    [`ethereum:${token}/transfer?address=${to}`, { token }],
    [
      `ethereum:${token}@5446/transfer?address=${to}&uint256=123456789012345678901234567`,
      { token, amount: 123456789012345678901234567n },
    ],
  ])('%s', (uri, asked) => expect(read(uri)).toEqual({ kind: 'reveal', to, ...asked }))

  test.each([
    [`ethereum:${to}@1?value=1`, 'on chain 1,'],
    [`ethereum:${to}?value=1.5`, 'not a whole number'],
    [`ethereum:${to}?value=-1`, 'not a whole number'],
    [`ethereum:${to}?value=1&value=2`, 'twice'],
    [`ethereum:${token}/approve?address=${to}&uint256=1`, 'calls a contract'],
    [`ethereum:${token}?address=${to}&uint256=1`, 'calls a contract'],
    [`ethereum:${token}/transfer?address=${to}&uint256=1&value=1`, 'calls a contract'],
    [`ethereum:${token}/transfer?uint256=1`, 'Enter an address'],
    ['ethereum:', 'cut short'],
  ])('%s is refused', (uri, message) => expect(() => read(uri)).toThrow(message))
})

test('other text is refused for what it is', () => {
  expect(() => read(giftLink('https://a.example/', network, new Uint8Array(16)))).toThrow('Open it to claim it')
  expect(() => read('https://a.example/')).toThrow('not a payment request')
  expect(() => read('alice')).toThrow('starts with ghost1 or 0x')
  expect(() => read('0'.repeat(2001))).toThrow('too long')
})
