import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { randomBytes } from '../src/protocol/bytes.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { test } from './support/fixtures.ts'
import {
  balanceOf,
  button,
  complete,
  confirm,
  connectPracticeWallet,
  fact,
  field,
  fundedAccount,
  go,
  heading,
  inspect,
  newAddress,
  reloadAndUnlock,
  restored,
  unfold,
  unlock,
} from './support/steps.ts'

test.use({ services: { FEE_RATES: 'gUSDC=100' } })

const SUBMIT = '**/api/submit-reveal'
const rows = (page) => page.getByRole('list', { name: 'Rows' }).getByRole('listitem')
const newPrivateAddress = async () => encodePrivateAddress(await deriveKeys(randomBytes(16)))

const drop = (page, content, name = 'payroll.csv') =>
  field(page, 'CSV file').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(content) })

/** Everything that the browser has stored, as text. */
const storedText = (page) =>
  page.evaluate(async () => {
    const result = (request) =>
      new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)))
    const texts = [JSON.stringify([{ ...localStorage }, { ...sessionStorage }])]
    const database = await result(indexedDB.open('ghostlight-journal'))
    for (const name of database.objectStoreNames) {
      const store = () => database.transaction(name).objectStore(name)
      texts.push(...(await result(store().getAllKeys())))
      for (const bytes of await result(store().getAll())) texts.push(new TextDecoder().decode(bytes))
    }
    return texts.join('\n')
  })

test('a list is paid once through a second tab, a lock, a reload and an outage, and again only on purpose', async ({
  page,
  devnet,
  newBrowser,
}) => {
  const [first, second, payee] = [newAddress(), newAddress(), await newPrivateAddress()]
  const file = `Name;Address;Amount\n=HYPERLINK("x");${first};10,500\n${'W'.repeat(64)};${payee};20\nZoë;${second};7,25`
  const paid = () =>
    Promise.all([first, second].map((to) => balanceOf(devnet, devnet.deployment.tokenConfigs.gUSDC.address, to)))
  async function add(on) {
    await drop(on, file)
    await on.getByLabel('With a comma').check()
    await button(on, 'Review').click()
  }
  const words = await fundedAccount(page, '100')
  await go(page, '/batch')
  await expect(field(page, 'CSV file')).toBeAttached()
  await inspect(page, 'batch-list')
  await add(page)
  await expect(fact(page, 'Total')).toHaveText('37.75 gUSDC')
  await expect(fact(page, 'To')).toHaveText('3 recipients')
  await expect(page.getByText('The 2 rows with a 0x address become public')).toBeVisible()
  await expect(rows(page).locator('code')).toHaveText([first, payee, second])
  const fees = await fact(page, 'Relayer’s fees').textContent()
  expect(fees).toMatch(/^0\.\d+ gUSDCAt most 0\.\d+ gUSDC/)
  await inspect(page, 'batch-review')

  // The relayer gets the second row's proof, and does not answer.
  let submitted = 0
  await page.route(SUBMIT, (route) => (++submitted === 2 ? undefined : route.continue()))
  await confirm(page)
  await expect.poll(() => submitted, { timeout: 120_000 }).toBe(2)
  await expect(rows(page).locator('.tag')).toHaveText(['paid', 'paying'])
  const stored = await storedText(page)
  expect(stored).toContain('saved-batch-list-v1')
  for (const secret of [second.slice(2), payee, 'payroll', btoa(file.slice(0, 18))])
    expect(stored).not.toContain(secret)

  const tab = await page.context().newPage()
  await tab.goto('/#/batch')
  await unlock(tab)
  await expect(tab.getByText('Another tab is paying this batch.')).toBeVisible()
  await expect(button(tab, 'Continue')).toBeHidden()
  const lockAfter = (autoLockMinutes) =>
    tab.evaluate(
      (value) => localStorage.setItem('ghostlight/preferences-v1', value),
      JSON.stringify({ autoLockMinutes }),
    )
  await lockAfter(0)
  await expect(button(page, 'Unlock')).toBeVisible()
  await expect(button(tab, 'Continue')).toBeVisible()
  await lockAfter(15)
  await tab.close()

  await go(page, '/')
  await reloadAndUnlock(page)
  await expect(page.getByText('A batch is unfinished: 1 of 3 paid.')).toBeVisible()
  await expect(page.getByRole('link', { name: 'Continue or give up' })).toBeHidden()
  await page.getByRole('link', { name: 'Open the batch' }).click()
  await expect(page.getByText('1 of 3 paid', { exact: true })).toBeVisible()
  await button(page, 'Continue').click()
  await expect(fact(page, 'Total')).toHaveText('27.25 gUSDC')
  await expect(rows(page).locator('.tag')).toHaveText(['paid', 'may still arrive'])

  // The relayer sends the last row, and the connection is lost before its answer.
  await page.route(SUBMIT, async (route) => {
    if (!route.request().postData().toLowerCase().includes(second.toLowerCase())) return route.continue()
    // First, so that the page cannot see the row land.
    await page.context().setOffline(true)
    await route.fetch()
    await page.unroute(SUBMIT)
    await route.abort().catch(() => {})
  })
  await confirm(page)
  await expect(page.getByRole('alert')).toContainText('may still arrive', { timeout: 120_000 })
  await inspect(page, 'batch-offline')
  await page.context().setOffline(false)
  await complete(page)
  await inspect(page, 'batch-complete')
  expect(await paid()).toEqual([10_500_000n, 7_250_000n])
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download the report').click()])
  const report = readFileSync(await download.path(), 'utf8')
  expect(report).toContain(`"'=HYPERLINK(""x"")","${first}","public","10.5","10.5"`)
  expect(report.match(/"paid","0x[\da-f]{64}"/g)).toHaveLength(3)
  await button(page, 'Done').click()
  await expect(field(page, 'CSV file')).toBeAttached()
  expect(await storedText(page)).not.toContain('saved-batch')

  const elsewhere = await restored(newBrowser, words, '/batch')
  await add(elsewhere)
  await expect(heading(elsewhere, 'You have paid this list')).toBeVisible()
  await button(elsewhere, 'Pay all again, as a new round').click()
  await expect(button(elsewhere, 'Confirm 3 payments')).toBeDisabled()
  await unfold(elsewhere, 'Advanced')
  await field(elsewhere, 'My own wallet').check()
  await connectPracticeWallet(elsewhere)
  await field(elsewhere, 'Send them from my wallet anyway').check()
  await field(elsewhere, 'Make these 3 payments again').check()
  await confirm(elsewhere)
  await expect(heading(elsewhere, 'Batch complete')).toBeVisible({ timeout: 120_000 })
  expect(await paid()).toEqual([21_000_000n, 14_500_000n])
})

test('unclear lists are asked about, and the longest goes on past a refused row but not a higher fee', async ({
  page,
}) => {
  const parserLoads = []
  page.on('response', async (response) => {
    const text = response.url().endsWith('.js') ? await response.text().catch(() => '') : ''
    if (text.includes('CSV_QUOTE_NOT_CLOSED')) parserLoads.push(response.url())
  })
  await fundedAccount(page, '900')
  expect(parserLoads).toEqual([])
  await go(page, '/batch')
  const dropCase = (name) => drop(page, readFileSync(`test/fixtures/payroll/${name}.csv`), `${name}.csv`)

  await dropCase('sender-and-recipient')
  await expect(page.getByText('It could be: Wallet Address, Recipient.')).toBeVisible()
  await expect.poll(() => parserLoads).toHaveLength(1)
  await expect(button(page, 'Review')).toBeDisabled()
  await inspect(page, 'batch-columns')
  await field(page, 'Recipient column').selectOption('2')
  await button(page, 'Review').click()
  await expect(rows(page).locator('code')).toHaveText(['0x14dC79964da2C08b23698B3D3cc7Ca32193d9955'])
  await page.goBack()
  await button(page, 'Back').click()

  await dropCase('currency-signs')
  await expect(page.getByRole('alert')).toContainText('Line 2: Its amount is in “$”')
  await button(page, 'Edit the list').click()
  await expect(field(page, 'Or paste a list')).toHaveValue(/\$1,200\.00/)
  await field(page, 'Or paste a list').fill(`${newAddress()} 123456789012345678901.234567 thanks`)
  await button(page, 'Continue').click()
  await button(page, 'It is only a remark').click()
  await button(page, 'Review').click()
  await expect(page.getByRole('alert')).toContainText('the account has 900 gUSDC')
  await page.goBack()
  await button(page, 'Back').click()

  const addresses = Array.from({ length: 2001 }, (_, at) => `0xb${(at + 1).toString(16).padStart(39, '0')}`)
  const listOf = (some) => some.map((to, at) => `${to},0.${String(at + 1000).padStart(6, '0')}`).join('\n')
  await drop(page, listOf(addresses))
  await expect(page.getByRole('alert')).toContainText('at most 2000')
  await button(page, 'Edit the list').click()
  await drop(page, listOf(addresses.slice(1)))
  await button(page, 'Review').click()
  await expect(fact(page, 'Total')).toHaveText('3.999 gUSDC')
  await expect(fact(page, 'To')).toHaveText('2,000 recipients')
  await button(page, 'Next rows').click()
  await expect(rows(page).first()).toContainText('Line 11')
  await page.getByRole('searchbox').fill('2000')
  await expect(rows(page)).toHaveText([/0\.002999 gUSDC/])

  // The relayer refuses the first row, and then raises its price beyond what the review allowed.
  await page.getByLabel(/^Pay fees of up to/).check()
  await page.route(SUBMIT, async (submit) => {
    await page.route(/\/api\/fee\?/, async (route) => {
      const quote = await (await route.fetch()).json()
      await route.fulfill({ json: { ...quote, fee: String(2n * BigInt(quote.fee)) } })
    })
    await submit.fulfill({ status: 400, json: { error: true, code: 'INVALID_PARAMS', message: 'No.' } })
  })
  await confirm(page)
  await expect(page.getByRole('alert')).toContainText('The relayer asks', { timeout: 120_000 })
  await expect(rows(page).first()).toContainText('The relayer refused the request.')
  await expect(page.getByText('0 of 2000 paid')).toBeVisible()
  await inspect(page, 'batch-stopped')
  await button(page, 'Give up').click()
  await button(page, 'Give up the rest').click()
  await expect(field(page, 'Or paste a list')).toBeEmpty()
})
