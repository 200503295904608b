// Transfers of several transactions that are interrupted half-way.
import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { test } from './support/fixtures.ts'
import {
  balanceOf,
  button,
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
  restored,
  review,
  transfer,
} from './support/steps.ts'

test.use({ oneNote: true })

/** Confirms the review, with a relayer that stops quoting once it has the first part. Returns a function that ends that. */
async function sendFirstPartOnly(page) {
  let isDown = false
  page.waitForRequest('**/api/submit-reveal', { timeout: 0 }).then(() => {
    isDown = true
  })
  await page.route('**/api/fee?*', (route) => (isDown ? route.abort('connectionrefused') : route.fallback()))
  await confirm(page)
  await expect(page.getByRole('alert')).toContainText('1 of 2 parts arrived', { timeout: 90_000 })
  return () => {
    isDown = false
  }
}

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, name).click()])
  return file.path()
}

/** Runs in the page. Flips one bit of each stored journal. */
async function damageJournals() {
  const result = (request) =>
    new Promise((resolve, onerror) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror }))
  const database = await result(indexedDB.open('ghostlight-journal'))
  const store = database.transaction('values', 'readwrite').objectStore('values')
  for (const key of await result(store.getAllKeys())) {
    const bytes = await result(store.get(key))
    bytes[bytes.length - 1] ^= 1
    await result(store.put(bytes, key))
  }
  database.close()
}

test('a repeated payment sends only the rest, and is one row with its reference on both sides', async ({
  page,
  newBrowser,
}) => {
  test.slow()
  const reference = '<b>Nº 42</b'
  const payee = await newBrowser()
  await payee.goto('/#/receive')
  await createAccount(payee)
  const address = await field(payee, 'private address').textContent()
  await fundedAccount(page, '6', '5')

  await go(page, '/pay')
  await field(page, 'Recipient').fill(address)
  await field(page, 'Reference (optional)').fill(`${reference}>`)
  await review(page, 'pay', 'gUSDC', '10', address)
  await expect(page.getByRole('alert')).toContainText('at most 12 bytes, and this one has 13')
  await inspect(page, 'pay-reference')
  await field(page, 'Reference (optional)').fill(reference)
  await button(page, 'Review').click()
  await expect(fact(page, 'Reference')).toHaveText(reference)
  const bringBack = await sendFirstPartOnly(page)
  await expect(fact(page, 'Already arrived')).toHaveText('6 of 10 gUSDC')
  await button(page, 'Give up').click()
  bringBack()

  // The balance is 5 now, but the form lets a repeat of the 10 through.
  await field(page, 'Recipient').fill(address)
  await field(page, 'Reference (optional)').fill(reference)
  await review(page, 'pay', 'gUSDC', '10', address)
  await expect(page.getByText('sends only what is missing')).toBeVisible()
  await expect(fact(page, 'Already arrived')).toHaveText('6 of 10 gUSDC')
  await inspect(page, 'review-resumed')
  await confirm(page)
  await complete(page)
  await expectPrivate(page, 'gUSDC', '1')
  await expectPrivate(payee, 'gUSDC', '10')

  for (const [side, amount] of [
    [page, '−10 gUSDC'],
    [payee, '+10 gUSDC'],
  ]) {
    await go(side, '/activity')
    await expect(heading(side, 'History')).toBeVisible()
    const row = side.getByRole('listitem').filter({ hasText: `Reference: ${reference}` })
    await expect(row).toContainText(amount)
    await row.locator('summary').click()
    const parts = row.getByRole('list', { name: 'Transactions' }).getByRole('listitem')
    await expect(parts).toHaveText([/^6 gUSDC in 0x/, /^4 gUSDC in 0x/])
    const hashes = (await parts.locator('code').allTextContents()).join(' ')
    expect(readFileSync(await download(side, 'Export CSV'), 'utf8')).toContain(`"${hashes}","${reference}"`)
  }
  await inspect(payee, 'activity-parts')

  const proof = await download(payee, 'Save proof of payment')
  await go(page, '/verify')
  await field(page, 'Disclosure file').setInputFiles(proof)
  await expect(fact(page, 'Amount')).toHaveText(['10 gUSDC', '6 gUSDC', '4 gUSDC'])
  await inspect(page, 'verify-parts')
})

test('a reveal that lost a note goes on from others at a fee that is agreed, and a damaged journal is replaced', async ({
  page,
  devnet,
  newBrowser,
}) => {
  test.slow()
  const { tokenConfigs, relayerConfig } = devnet.deployment
  const { address: relayer } = await (await fetch(`${relayerConfig.baseUrl}/api/info`)).json()
  const words = await fundedAccount(page, '6', '5', '3', '3')
  // Only this browser is quoted a fee, so that the other can spend a note whole.
  const json = { relayer, fee: '100000', expiresAt: Math.floor(Date.now() / 1000) + 3600 }
  await page.route('**/api/fee?*', (route) => route.fulfill({ json }))
  const recipient = newAddress()
  await review(page, 'reveal', 'gUSDC', '10', recipient)
  await expect(fact(page, 'Relayer’s fee')).toHaveText('0.2 gUSDC')
  await expect(fact(page, 'Plan')).toHaveText('2 transactions: 5.9 gUSDC + 4.1 gUSDC')
  await expect(fact(page, 'Becomes public')).toContainText('whoever paid you that note can find the recipient')
  const bringBack = await sendFirstPartOnly(page)
  await go(page, '/')
  await expect(page.getByText('is not finished. Already arrived: 5.9 of 10 gUSDC.')).toBeVisible()
  await inspect(page, 'home-unfinished')

  const other = await restored(newBrowser, words)
  await expectPrivate(other, 'gUSDC', '11')
  await transfer(other, 'reveal', 'gUSDC', '5', newAddress())
  await other.close()
  bringBack()
  await expectPrivate(page, 'gUSDC', '6')
  await page.getByRole('link', { name: 'Continue or give up' }).click()
  await expect(page.getByText('spent by another transaction')).toBeVisible()
  await expect(page.getByText('higher than the 0.2 gUSDC that you agreed to')).toBeVisible()
  await expect(button(page, 'Continue')).toBeDisabled()
  await inspect(page, 'run-lost-note')
  await field(page, 'Pay a fee of 0.3 gUSDC').check()
  await button(page, 'Continue').click()
  await expect(heading(page, 'Reveal complete')).toBeVisible({ timeout: 90_000 })
  expect(await balanceOf(devnet, tokenConfigs.gUSDC.address, recipient)).toBe(10_000_000n)
  await expectPrivate(page, 'gUSDC', '1.7')

  await page.evaluate(damageJournals)
  await expect(page.getByRole('list', { name: 'Recent transfers' })).toContainText('Revealed 10 gUSDC')
  await expectPrivate(page, 'gUSDC', '1.7')
  await expect(button(page, 'Start a new record')).toBeDisabled()
  await inspect(page, 'journal-damaged')
  await review(page, 'commit', 'gUSDC', '1')
  await expect(page.getByRole('alert')).toContainText('record of transfers is damaged')
  await field(page, 'I have checked which transfers arrived').check()
  await button(page, 'Start a new record').click()
  await confirm(page)
  await complete(page)
  await expectPrivate(page, 'gUSDC', '2.7')
})

test('a reveal that lands after it was given up is shown, and not sent again', async ({ page, devnet }) => {
  await fundedAccount(page, '30')
  const to = newAddress()
  const arrived = () => balanceOf(devnet, devnet.deployment.tokenConfigs.gUSDC.address, to)
  await review(page, 'reveal', 'gUSDC', '10', to)
  await expect(page.getByRole('button', { name: /^Confirm / })).toBeEnabled()
  await devnet.client.setAutomine(false)
  await devnet.client.setIntervalMining({ interval: 0 })
  await confirm(page)
  await button(page, 'Stop waiting').click({ timeout: 120_000 })
  await button(page, 'Give up').click()
  await expect.poll(() => devnet.client.mine({ blocks: 1 }).then(arrived)).toBe(10_000_000n)
  await button(page, 'Review').click()
  await button(page, 'Show the result').click()
  await complete(page)
  expect(await arrived()).toBe(10_000_000n)
})
