// An account of many notes.

import { expect } from '@playwright/test'
import { createWalletClient, custom, parseEther } from 'viem'
import { decodePrivateAddress } from '../src/protocol/address.ts'
import { createNote } from '../src/protocol/memo.ts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { NATIVE, plainTag } from '../src/sdk/config/deployment.ts'
import { nativeCommit } from '../test/support/notes.ts'
import { test } from './support/fixtures.ts'
import {
  button,
  confirm,
  createAccount,
  expectPrivate,
  fact,
  field,
  go,
  heading,
  inspect,
  newAddress,
} from './support/steps.ts'

test.use({ services: {} })

/** A stranger pays the account a note of the native coin for each value. */
async function receive({ client, deployment }, address, values) {
  const account = newAddress()
  await client.setBalance({ address: account, value: parseEther('100') })
  await client.impersonateAccount({ address: account })
  const wallet = createWalletClient({ account, transport: custom(client) })
  const connection = { network: { vault: deployment.contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS } }
  for (const value of values) {
    const note = await createNote({ viewKey: 1n }, decodePrivateAddress(address), {
      value,
      tag: plainTag(deployment, NATIVE),
    })
    const hash = await wallet.sendTransaction({ ...nativeCommit({ connection }, note), chain: null })
    await receiptOf(client, hash)
  }
}

test('many notes are merged on a suggestion, and Max sends the rest as one amount', async ({ page, devnet }) => {
  test.slow()
  const keyLoads = []
  page.on('request', (request) => request.url().endsWith('spend-many.zkey') && keyLoads.push(request))
  await page.goto('/#/receive')
  await createAccount(page)
  const address = await field(page, 'private address').textContent()
  await receive(devnet, address, [...Array(5).fill(parseEther('2')), 7n])

  await expectPrivate(page, 'GHOST', '10.000000000000000007')
  await expect(page.getByText('Your GHOST is in 5 notes')).toBeVisible()
  await inspect(page, 'home-merge')
  await page.getByRole('link', { name: 'Merge notes' }).click()
  await expect(button(page, 'Review')).toBeVisible()
  await inspect(page, 'merge-form')
  await button(page, 'Review').click()
  await expect(fact(page, 'Merges')).toHaveText('5 notes')
  await expect(fact(page, 'Relayer’s fee')).toHaveText(/^0\.00\d+ GHOST$/)
  await inspect(page, 'merge-review')
  expect(keyLoads).toHaveLength(0)
  await confirm(page)
  await expect(heading(page, 'Merge complete')).toBeVisible({ timeout: 120_000 })
  await page.getByRole('link', { name: 'Done' }).click()
  await expect(page.getByText('Merged 5 notes')).toBeVisible()
  await expect(page.getByRole('link', { name: 'Merge notes' })).toBeHidden()

  await receive(devnet, address, Array(4).fill(parseEther('1')))
  await expect(page.getByRole('link', { name: 'Merge notes' })).toBeVisible()
  await go(page, '/reveal')
  const to = newAddress()
  await field(page, 'Recipient').fill(to)
  await button(page, 'Max').click()
  const hint = page.getByText(/^Available: .*after the relayer’s fee.*0\.000000000000000007 GHOST stays as dust/)
  const [available] = /[\d.]+/.exec(await hint.textContent())
  await expect(field(page, 'Amount')).toHaveValue(available)
  await inspect(page, 'reveal-available')
  await button(page, 'Review').click()
  await expect(fact(page, 'Plan')).toContainText('1 to merge your notes in private')
  await inspect(page, 'reveal-merging')
  const [arrives] = /[\d.]+/.exec(await fact(page, 'Arrives').textContent())
  await confirm(page)
  await expect(page.getByText('Merge your notes: 0 of 1 done')).toBeVisible()
  await page.screenshot({ path: '.cache/screens/run-merging-1280.png' })
  await expect(heading(page, 'Reveal complete')).toBeVisible({ timeout: 120_000 })
  expect(await devnet.client.getBalance({ address: to })).toBe(parseEther(arrives))
  await expectPrivate(page, 'GHOST', '0.000000000000000007')
  expect(keyLoads).toHaveLength(1)

  const row = page.getByRole('listitem').filter({ hasText: 'Revealed' })
  await row.locator('summary').click()
  await inspect(page, 'activity-merges')
  const saving = page.waitForEvent('download')
  await row.getByRole('button', { name: 'Save proof of origin' }).click()
  await go(page, '/verify')
  await field(page, 'Disclosure file').setInputFiles(await (await saving).path())
  await expect(page.getByRole('list', { name: 'Sources' }).getByRole('listitem')).toHaveCount(9)
  await inspect(page, 'verify-joined')
})
