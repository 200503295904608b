import { readFileSync } from 'node:fs'
import { hexToBytes } from 'viem'
import { expect, test } from 'vitest'
import vectors from '../../test/fixtures/vectors.json'
import { activityCsv } from './account/csv.ts'
import { parseKeystore, unlockWithPassword } from './account/keystore.ts'
import { giftLink, parseGiftLink, parsePaymentLink, paymentLink } from './links.ts'

const place = {
  vault: vectors.vault,
  deployment: {
    chainConfig: { chainId: 5446 },
    contractAddresses: { NATIVE_ASSET_HANDLER_ADDRESS: vectors.spend.relayer },
  },
}
const entropy = hexToBytes(vectors.alice.entropy)

test('a version 1 keystore opens, with its password’s accent composed or not', async () => {
  const keystore = parseKeystore(readFileSync('test/fixtures/keystore-v1.json'))
  expect((await unlockWithPassword(keystore, 'cafe\u0301 au lait')).entropy).toEqual(entropy)
  await expect(unlockWithPassword(keystore, 'cafe au lait')).rejects.toMatchObject({ code: 'WRONG_PASSWORD' })
  expect(() => parseKeystore(JSON.stringify({ ...keystore, version: 2 }))).toThrow(/newer release/)
})

test('a gift link has the protocol’s form, and a bad one is refused without its key', () => {
  const link = giftLink('https://app.example/sub/#/gift', place, entropy)
  expect(link).toBe(`https://app.example/sub/#/claim?v=1&chain=5446&vault=${vectors.vault}&key=AAECAwQFBgcICQoLDA0ODw`)
  expect(parseGiftLink(` ${link}.\n`, place)).toEqual(entropy)
  expect(() => parseGiftLink(link.slice(0, -3), place)).toThrow(
    /^This gift link is damaged or cut short. Copy it again.$/,
  )
  expect(() => parseGiftLink(link.replace('5446', '1'), place)).toThrow(/another chain/)
})

test('a payment request keeps a long amount exact', () => {
  const request = { to: vectors.bob.address, token: vectors.token, amount: 10n ** 30n + 1n }
  expect(parsePaymentLink(paymentLink('https://app.example/', place, request), place)).toEqual(request)
})

test('token names stay text in a spreadsheet', () => {
  const item = { kind: 'received', block: 1, amount: 15n, fee: 0n, token: vectors.token, transaction: '0x1' }
  expect(activityCsv([item], () => ({ symbol: '=1+1', name: 'a";@SUM(A1)', decimals: 1 }))).toContain(
    `"1.5","0","'=1+1","a"";'@SUM(A1)"`,
  )
})
