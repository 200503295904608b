import { zeroAddress } from 'viem'
import { expect, test } from 'vitest'
import { parseAddress } from '../core/address.ts'
import { parseRecipient } from './recipient.ts'

const ADDRESS = '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed'
const [vault, guard, token, listed] = ['1', '2', '3', '4'].map((digit) => `0x${digit.repeat(40)}`)
const deployment = {
  contractAddresses: { COMMIT_REVEAL_VAULT_ADDRESS: vault, ASSET_GUARD_ADDRESS: guard },
  tokenConfigs: { gONE: { address: listed } },
}

test.each([ADDRESS, ADDRESS.toLowerCase(), ADDRESS.toUpperCase(), `\u200e ${ADDRESS}\n`])('accepts %j', (text) => {
  expect(parseRecipient(text, deployment, token)).toBe(ADDRESS)
})

test.each([
  [' ', /Enter/],
  ['ghost1abc', /private address/],
  [ADDRESS.slice(0, -1), /40 characters/],
  [ADDRESS.replace('aA', 'Aa'), /checksum/],
])('refuses %j', (text, reason) => expect(() => parseAddress(text)).toThrow(reason))

test.each([
  [zeroAddress, /zero address/],
  [`0x${'dead'.padStart(40, '0')}`, /nobody owns/],
  [token, /own contract/],
  [vault, /the vault/],
  [guard, /Ghostlight’s contracts/],
  [listed, /a token’s contract/],
])('will not pay %s', (text, reason) => expect(() => parseRecipient(text, deployment, token)).toThrow(reason))
