import { expect } from '@playwright/test'
import { bytesToHex } from 'viem'
import { deriveKeys, memoSecretKey } from '../src/protocol/keys.ts'
import { decodePhrase } from '../src/protocol/phrase.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { test } from './support/fixtures.ts'
import {
  balanceOf,
  button,
  choosePassword,
  chooseWay,
  complete,
  confirm,
  createAccount,
  expectPrivate,
  fact,
  field,
  fundedAccount,
  go,
  heading,
  inspect,
  newAddress,
  PASSWORD,
  plugInPasskey,
  requestLink,
  review,
  saved,
  shownWords,
  transfer,
  unlock,
} from './support/steps.ts'

const asWindowsSavesIt = (text) => ({
  name: 'saved.json',
  mimeType: 'application/json',
  buffer: Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
})

test('a requested payment between two browsers, its disclosure, and a gift to a newcomer', async ({
  page,
  newBrowser,
}) => {
  await fundedAccount(page, '100')
  const bob = await newBrowser()
  await bob.goto('/#/receive')
  await createAccount(bob)
  await inspect(bob, 'receive')
  const request = await requestLink(bob, { symbol: 'gUSDC', amount: '12,5', reference: 'INV 42.' })
  await expect(bob.getByRole('dialog')).toContainText('Not paid yet')
  await inspect(bob, 'request')
  const carol = await newBrowser()
  await carol.goto(request)
  await expect(fact(carol, 'Amount')).toHaveText('12.5 gUSDC')
  await expect(fact(carol, 'Reference')).toHaveText('INV 42.')
  await inspect(carol, 'request-newcomer')
  await page.goto(request)
  await expect(field(page, 'Amount')).toHaveValue('12.5')
  await button(page, 'Review').click()
  await confirm(page)
  await complete(page)
  await expect(bob.getByRole('dialog').getByText('Paid', { exact: true })).toBeVisible()
  await button(bob, 'Close').click()
  await inspect(bob, 'requests')
  await expectPrivate(bob, 'gUSDC', '12.5')
  await page.goto(request)
  await button(page, 'Review').click()
  await expect(field(page, 'Pay it again')).toBeVisible()
  await expect(button(page, 'Confirm payment')).toBeDisabled()

  await go(page, '/activity')
  await field(page, 'Type').selectOption('sent')
  await page.locator('.list summary').click()
  await inspect(page, 'activity')
  expect(await saved(page, 'Export CSV')).toMatch(/"sent","12.5","0","gUSDC"/)
  const disclosure = await saved(page, 'Save proof of payment')
  await carol.goto('/#/verify')
  await field(carol, 'Disclosure file').setInputFiles(asWindowsSavesIt(disclosure))
  await expect(carol.getByText('12.5 gUSDC')).toBeVisible()
  await inspect(carol, 'verify')
  await field(carol, 'Disclosure file').setInputFiles(asWindowsSavesIt(disclosure.replace('"12500000"', '"92500000"')))
  await expect(carol.getByRole('alert')).toContainText('false or was altered')
  await expect(heading(carol, 'The chain confirms this')).toBeHidden()

  await review(page, 'gift', 'gUSDC', '7')
  await confirm(page)
  const link = await field(page, 'gift link').textContent()
  await inspect(page, 'gift')
  await carol.goto(link)
  await expect(carol).toHaveURL(/#\/claim$/)
  await carol.reload()
  await expect(carol.getByText('This link holds 7 gUSDC')).toBeVisible()
  await createAccount(carol)
  await inspect(carol, 'claim')
  await confirm(carol)
  await complete(carol)
  await expectPrivate(carol, 'gUSDC', '7')
  await go(page, '/')
  await expect(page.getByText('Gift, claimed')).toBeVisible()

  await review(page, 'gift', 'gUSDC', '3')
  await confirm(page)
  await page.getByRole('link', { name: 'take it back' }).click()
  await confirm(page)
  await complete(page)
  await expectPrivate(page, 'gUSDC', '80.5')
  await expect(page.getByText('Gift, taken back')).toBeVisible()
})

test('two tabs never spend one note twice', async ({ page, devnet }) => {
  await fundedAccount(page, '10')
  const other = await page.context().newPage()
  await other.goto('/')
  await unlock(other)
  const recipient = newAddress()
  const tabs = [page, other]
  for (const tab of tabs) await review(tab, 'reveal', 'gUSDC', '6', recipient)
  for (const tab of tabs) await expect(button(tab, 'Confirm reveal')).toBeEnabled()
  await Promise.all(tabs.map(confirm))
  const outcomes = () => Promise.all(tabs.map((tab) => tab.getByRole('heading', { level: 2 }).textContent()))
  await expect.poll(async () => (await outcomes()).sort()).toEqual(['Reveal complete', 'Reveal not finished'])
  expect(await balanceOf(devnet, devnet.deployment.tokenConfigs.gUSDC.address, recipient)).toBe(6_000_000n)
  for (const tab of tabs) await expectPrivate(tab, 'gUSDC', '4')
})

test('no secret is in the traffic, and no leaf or nullifier before the spend is sent', async ({ page, devnet }) => {
  const traffic = []
  page.context().on('request', (request) => traffic.push(`${request.url()} ${request.postData()}`.toLowerCase()))
  const words = await fundedAccount(page, '10')
  await transfer(page, 'reveal', 'gUSDC', '4', newAddress())

  const keys = await deriveKeys(decodePhrase(words.join(' ')))
  const { notes } = await createScanner((await connect(devnet.deployment)).network, memoryStore()).account(keys)
  const naming = (value) =>
    traffic.filter((request) => request.includes(String(value)) || request.includes(value.toString(16)))
  expect(traffic.some((request) => request.includes('eth_getlogs'))).toBe(true)
  const secrets = [
    keys.spendKey,
    keys.viewKey,
    keys.owner,
    ...[keys.entropy, memoSecretKey(keys.viewKey)].map((bytes) => BigInt(bytesToHex(bytes))),
    ...notes.map(({ blinding }) => blinding),
  ]
  expect(secrets.flatMap(naming)).toEqual([])
  expect(traffic.filter((request) => new RegExp(words.slice(0, 2).join('.{1,3}')).test(request))).toEqual([])
  expect(naming(notes[0].leaf)).toEqual([])
  expect(naming(notes[0].nullifier)).toEqual([expect.stringContaining('/api/submit-reveal')])
  const { transaction } = notes[0].spend
  expect(naming(BigInt(transaction)).filter((request) => !request.includes('/api/status/'))).toEqual([])
})

test('passkey, new password, words, viewing key, backup file and auto-lock', async ({ page, devnet, newBrowser }) => {
  await page.clock.install()
  await page.goto(`${devnet.appUrl}/#/account`)
  const words = await createAccount(page)
  await field(page, 'Current password').fill(PASSWORD)
  await button(page, 'Open security settings').click()

  const unplug = await plugInPasskey(page, { hasPrf: false })
  await button(page, 'Add a passkey').click()
  await expect(page.getByRole('alert')).toContainText('PRF')
  await unplug()
  await plugInPasskey(page)
  await button(page, 'Add a passkey').click()
  await expect(button(page, 'Remove the passkey')).toBeVisible()
  await choosePassword(page, 'another password')
  await button(page, 'Change password').click()
  await expect(page.getByText('The password is changed')).toBeVisible()
  await button(page, 'Show the words').click()
  expect(await shownWords(page)).toEqual(words)
  await button(page, 'Show the viewing key').click()
  const viewingKey = await field(page, 'viewing key').textContent()
  await inspect(page, 'account')
  await go(page, '/contacts')
  await button(page, 'Add a contact').click()
  await field(page, 'Name').fill('Landlord')
  await field(page, 'Address').fill(newAddress())
  await button(page, 'Save contact').click()
  await expect(page.getByRole('list', { name: 'Contacts' })).toContainText('Landlord')
  await go(page, '/account')
  await button(page, 'Use passkey').click()
  const backup = await saved(page, 'Save an encrypted backup')
  expect(backup).not.toContain('Landlord')

  await page.clock.fastForward('16:00')
  await expect(heading(page, 'Unlock Account 1')).toBeVisible()
  await inspect(page, 'unlock')
  await button(page, 'Use passkey').click()
  await expect(button(page, 'Lock or switch account')).toBeVisible()

  const other = await newBrowser()
  await other.goto('/#/reveal')
  await chooseWay(other, 'Open a backup file')
  await field(other, 'Backup file').setInputFiles(asWindowsSavesIt(backup))
  await unlock(other, 'another password')
  await field(other, 'Recipient').fill('landlord')
  await expect(other.getByText('Landlord Public reveal')).toBeVisible()
  await other.reload()
  await button(other, 'Add or restore an account').click()
  await chooseWay(other, 'Watch only')
  await field(other, 'Viewing key').fill(viewingKey)
  await choosePassword(other)
  await button(other, 'Watch account').click()
  await expect(other.getByText('This account is watch-only')).toBeVisible()
  await other.reload()
  await expect(field(other, 'Account').locator('option')).toHaveCount(2)
})
