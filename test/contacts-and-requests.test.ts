import { expect, test } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import {
  listContacts,
  recentRecipients,
  restoreContacts,
  saveContact,
  sealContacts,
} from '../src/sdk/actions/contacts.ts'
import { openSession } from '../src/sdk/operations/session.ts'
import { createWorld, failure, newAddress } from './support/world.ts'

const { url, usdc, chain, newWallet, newUser, held, services } = await createWorld({})
const stored = new Map()
const storage = { get: async (key) => stored.get(key), set: async (...entry) => void stored.set(...entry), delete() {} }
const ghostlight = await createGhostlight({ deployment: url, storage })
const [token, ONE] = ['gUSDC', 1_000_000n]
const words = generatePhrase()
const [payer, payee] = [await ghostlight.openAccount(words), await ghostlight.openAccount(generatePhrase())]
const wallet = await newWallet()
await payer.commit({ wallet, token, amount: 50n * ONE })

test('a request is paid once payments with its reference and token reach its amount', async () => {
  const asked = { token, amount: 5n * ONE, reference: 'INV-42' }
  const link = await payee.requestPayment(asked)
  expect(await payee.requestPayment(asked)).toBe(link)
  await expect(payee.requestPayment({ ...asked, amount: ONE })).rejects.toThrow('another amount')
  const { kind, to, reference, amount } = await ghostlight.readRecipient(link)
  expect([kind, to, reference, amount]).toEqual(['pay', payee.address, 'INV-42', 5n * ONE])

  await payer.commit({ wallet, token: 'GHOST', amount: 10n ** 18n })
  await payer.pay({ token: 'GHOST', to, amount: 10n ** 17n, reference })
  await payer.pay({ token, to, amount: 5n * ONE, reference: 'INV-43' })
  await payer.pay({ token, to, amount: 3n * ONE, reference })
  expect(await payee.requests.list()).toMatchObject([{ link, received: 3n * ONE, isPaid: false }])
  await payer.pay({ token, to, amount: 2n * ONE, reference })
  expect(await payee.requests.list()).toMatchObject([{ received: 5n * ONE, isPaid: true }])
  await payee.requests.remove(asked)
  expect(await payee.requests.list()).toEqual([])
})

test('a gift goes whole to a public address with a gas drop, once, and never to where it would be lost', async () => {
  const { link } = await payer.gift({ token, amount: 20n * ONE })
  const [opened, to] = [await ghostlight.openLink(link), newAddress()]
  expect(await failure(opened.reveal({ to: usdc }))).toBe('INVALID_ADDRESS')
  expect(await failure(opened.reveal({ to: payee.address }))).toBe('INVALID_ADDRESS')
  await expect(opened.reveal({ to, amount: ONE })).rejects.toThrow('claimed whole')
  const request = { to, gasDrop: 10n ** 14n, maxFee: 10n * ONE }
  const receipt = await opened.reveal(request)
  expect([await held(to), await chain.getBalance({ address: to })]).toEqual([20n * ONE - receipt.fee, 10n ** 14n])
  expect(await opened.reveal(request)).toEqual({ ...receipt, resumed: true })
  expect(await failure(opened.reveal({ to: newAddress() }))).toBe('NOTE_UNAVAILABLE')
  expect(await failure(payee.claim({ link }))).toBe('NOTE_UNAVAILABLE')
})

test('contacts are stored encrypted, and recent recipients come back with the words', async () => {
  const { contacts } = payer
  const address = newAddress()
  await Promise.all([
    contacts.save({ name: ' Zoë  Landlord ', address: address.toLowerCase() }),
    contacts.save({ name: 'Bob', address: payee.address }),
  ])
  await expect(contacts.save({ name: 'BOB', address: newAddress() })).rejects.toThrow('Another contact has this name')
  await expect(contacts.save({ name: newAddress(), address })).rejects.toThrow('look like an address')
  await expect(contacts.save({ name: 'Token', address: usdc })).rejects.toThrow('would be lost')
  await contacts.save({ name: 'Robert', address: payee.address })
  expect(await contacts.list()).toEqual([
    { name: 'Robert', address: payee.address },
    { name: 'Zoë Landlord', address },
  ])
  const [[key, bytes]] = [...stored].filter(([name]) => name.endsWith('contacts-v1'))
  expect(Buffer.from(bytes).toString()).not.toMatch(/Landlord|ghost1/)
  expect(await payee.contacts.list()).toEqual([])
  await contacts.remove('robert')
  expect(await contacts.list()).toHaveLength(1)

  stored.set(key, bytes.subarray(1))
  await contacts.save({ name: 'Again', address })
  expect([...stored].find(([name]) => name.startsWith(`${key}-damaged-`))[1]).toEqual(bytes.subarray(1))

  await payer.reveal({ token, amount: ONE, to: address })
  const elsewhere = await (await createGhostlight({ deployment: url, storage: memoryStore() })).openAccount(words)
  expect(await elsewhere.contacts.recent()).toEqual([address, payee.address])
})

test('a recipient that only a snapshot vouches for is not suggested', () => {
  const activity = ['0xa', '0xb', '0xc'].map((counterparty) => ({ kind: 'reveal', counterparty }))
  const deliveries = [
    { kind: 'reveal', to: '0xa', mark: '0x01' },
    { kind: 'reveal', to: '0xb', mark: '0x02', isMisreported: true },
    { kind: 'reveal', to: '0xc' },
  ]
  expect(recentRecipients({ activity, deliveries, fromSnapshot: true })).toEqual(['0xa'])
  expect(recentRecipients({ activity, deliveries, fromSnapshot: false })).toEqual(['0xa', '0xc'])
})

test('a backup’s contacts join the saved ones, and never move a name to another address', async () => {
  const { session } = await newUser()
  const other = openSession(services(), session.keys)
  const [first, second] = [newAddress(), newAddress()]
  await saveContact(session, { name: 'Bob', address: first })
  await saveContact(other, { name: 'Bob', address: second })
  const backup = await sealContacts(session)
  await restoreContacts(other, backup)
  await restoreContacts(other, backup)
  expect(await listContacts(other)).toEqual([
    { name: 'Bob', address: second },
    { name: 'Bob (2)', address: first },
  ])
  await expect(restoreContacts((await newUser()).session, backup)).rejects.toThrow('damaged')
})
