import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { deriveKeys, deriveViewKeys } from '../../protocol/keys.ts'
import {
  createKeystore,
  encodeKeystore,
  keystoreOf,
  parseKeystore,
  passkeyLock,
  unlockWithPasskey,
  unlockWithPassword,
} from './keystore.ts'

const PASSWORD = 'café au lait'
const details = { label: 'Main', backedUp: true }
const keys = await deriveKeys(new Uint8Array(16).fill(7))
const keystore = await createKeystore(keys, PASSWORD, details)

test('a backup opens with its password, however the accent is typed, and with no other', async () => {
  const saved = parseKeystore(encodeKeystore(keystore))
  expect((await unlockWithPassword(saved, PASSWORD.normalize('NFD'))).entropy).toEqual(keys.entropy)
  await expect(unlockWithPassword(saved, 'cafe au lait')).rejects.toMatchObject({ code: 'WRONG_PASSWORD' })
})

test('a passkey opens a watch-only account, which cannot be relabelled as a full one', async () => {
  const secret = new Uint8Array(32).fill(1)
  const passkey = { sealed: await passkeyLock(await deriveViewKeys(keys.viewKey), secret) }
  const opened = await unlockWithPasskey({ ...keystore, id: `${keystore.id}-watch`, passkey }, secret)
  expect([opened.viewKey, opened.spendKey]).toEqual([keys.viewKey, undefined])
  await expect(unlockWithPasskey({ ...keystore, passkey }, secret)).rejects.toMatchObject({ code: 'WRONG_PASSWORD' })
})

test('refuses a short password, and a file that asks for gigabytes', async () => {
  await expect(createKeystore(keys, '👻'.repeat(7), details)).rejects.toThrow(/at least 8/)
  const greedy = encodeKeystore({ ...keystore, password: { ...keystore.password, logN: 30 } })
  expect(() => parseKeystore(greedy)).toThrow(/password.logN/)
})

test('a stored version 1 keystore keeps opening', async () => {
  const stored = parseKeystore(readFileSync('test/fixtures/keystore-v1.json'))
  expect([...(await unlockWithPassword(stored, PASSWORD)).entropy]).toEqual([...Array(16).keys()])
})

test('an account with only a passkey opens with it, and says so when asked for a password', async () => {
  const secret = new Uint8Array(32).fill(2)
  const passkey = { credentialId: '0x01', salt: '0x02', sealed: await passkeyLock(keys, secret) }
  const saved = parseKeystore(encodeKeystore(keystoreOf(keys, details, { passkey })))
  expect([saved.version, keystore.version]).toEqual([2, 1])
  expect((await unlockWithPasskey(saved, secret)).entropy).toEqual(keys.entropy)
  await expect(unlockWithPassword(saved, PASSWORD)).rejects.toThrow('opens only with its passkey')
  for (const damage of [{ passkey: undefined }, { version: 1 }])
    expect(() => parseKeystore(JSON.stringify({ ...saved, ...damage }))).toThrow('“password” is missing')
  expect(parseKeystore(encodeKeystore({ ...saved, password: keystore.password })).version).toBe(1)
})
