import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { test } from './support/fixtures.ts'
import { connectInjected, injectWallet } from './support/injected-wallet.ts'
import {
  balanceOf,
  button,
  chooseToken,
  complete,
  confirm,
  expectPrivate,
  field,
  fundedAccount,
  go,
  heading,
  inspect,
  newAddress,
  reloadAndUnlock,
  restored,
  sendByWallet,
} from './support/steps.ts'

const DAY = 86_400
const ruled = (page) => page.getByRole('list', { name: 'Under a rule' })
const usdcOf = (devnet, holder) => balanceOf(devnet, devnet.deployment.tokenConfigs.gUSDC.address, holder)

async function startRule(page, kind) {
  const words = await fundedAccount(page)
  await chooseToken(page, 'gUSDC')
  await field(page, 'Amount').fill('100')
  await button(page, 'Add a rule (optional)').click()
  await field(page, kind).check()
  return words
}

async function refusedRule(page, message) {
  await button(page, 'Review').click()
  await expect(page.getByRole('alert')).toContainText(message)
}

async function commitRule(page) {
  await button(page, 'Review').click()
  await confirm(page)
  await complete(page)
}

async function fillReveal(page, amount, recipient) {
  await (amount === 'max' ? button(page, 'Max').click() : field(page, 'Amount').fill(amount))
  await field(page, 'Recipient').fill(recipient)
  await button(page, 'Review').click()
}

async function pass({ client }, days) {
  await client.increaseTime({ seconds: days * DAY })
  await client.mine({ blocks: 1 })
}

test('a lock of more than a year says how long it is, and needs a yes', async ({ page }) => {
  await startRule(page, 'Not before a date')
  await field(page, 'Not before').fill(new Date(Date.now() + 1000 * 36 * 365.25 * DAY).toISOString().slice(0, 16))
  await expect(page.getByText('(in 36 years)')).toBeVisible()
  await button(page, 'Review').click()
  await expect(page.getByText('This money unlocks in 36 years.')).toBeVisible()
  await expect(button(page, 'Confirm commit')).toBeDisabled()
  await page.getByLabel(/^Lock it until/).check()
  await inspect(page, 'rule-long-lock')
  await confirm(page)
  await complete(page)
})

test('a timelock with an expiry, revealed in part after a restore', async ({ page, devnet, newBrowser }) => {
  const inDays = (days) => new Date(Date.now() + 1000 * days * DAY).toISOString().slice(0, 16)
  const words = await startRule(page, 'Not before a date')
  await field(page, 'Not before').fill(inDays(10))
  await field(page, 'Expires (optional)').fill(inDays(5))
  await refusedRule(page, 'The end is before the start.')
  await field(page, 'Expires (optional)').fill(inDays(20))
  await inspect(page, 'rule-timelock')
  await button(page, 'Review').click()
  await expect(page.getByText(/^Not before .*(UTC|GMT|[A-Z]{3}).* Destroyed after/)).toBeVisible()
  await expect(button(page, 'Confirm commit')).toBeDisabled()
  await page.getByLabel(/^Destroy it after/).check()
  await inspect(page, 'rule-review')
  await confirm(page)
  await complete(page)

  const empty = await restored(newBrowser, words)
  await expect(ruled(empty)).toContainText('Locked until')
  await expect(button(empty, 'Reveal')).toBeDisabled()
  await expectPrivate(empty, 'gUSDC', '0')
  await pass(devnet, 12)
  await expect(empty.getByText('100 gUSDC is destroyed unless you reveal it by')).toBeVisible()
  await button(empty, 'Reveal').click()
  const recipient = newAddress()
  await fillReveal(empty, '30', recipient)
  await confirm(empty)
  await complete(empty)
  await button(empty, 'Done').click()
  await expect(ruled(empty)).toContainText('70 gUSDC')
  expect(await usdcOf(devnet, recipient)).toBe(30_000_000n)
})

test.describe(() => {
  test.use({ services: {} })

  test('only to a listed address, which leaves out the relayer', async ({ page, devnet }) => {
    const allowed = newAddress()
    await startRule(page, 'Only to certain addresses')
    await refusedRule(page, 'Name at least one recipient.')
    await field(page, 'Allowed addresses').fill(`${allowed.toLowerCase()},\n${newAddress()}`)
    await commitRule(page)
    await page.getByRole('link', { name: 'Done' }).click()
    await button(page, 'Reveal').click()
    await fillReveal(page, 'max', newAddress())
    await expect(page.getByRole('alert')).toContainText('not among those that the rule allows')
    await fillReveal(page, 'max', allowed)
    await expect(page.getByRole('alert')).toContainText('cannot be paid its fee')
    await inspect(page, 'rule-fee-refused')
    await sendByWallet(page)
    await confirm(page)
    await complete(page)
    expect(await usdcOf(devnet, allowed)).toBe(100_000_000n)
  })
})

test('a witness approves from a link, and the requester finishes days later', async ({ page, devnet, newBrowser }) => {
  const witness = await newBrowser()
  const { account } = await injectWallet(witness, devnet)
  await startRule(page, 'Needs approval from others')
  await field(page, 'Witnesses').fill(`${account.address} ${account.address}`)
  await refusedRule(page, 'named twice')
  await field(page, 'Witnesses').fill(`${account.address}\n${newAddress()}`)
  await field(page, 'Approvals needed').fill('3')
  await refusedRule(page, 'can never come from 2')
  await field(page, 'Approvals needed').fill('1')
  await commitRule(page)
  await page.getByRole('link', { name: 'Done' }).click()
  await button(page, 'Reveal').click()
  const recipient = newAddress()
  await fillReveal(page, '40', recipient)
  await field(page, 'Send it from my wallet anyway').check()
  await button(page, 'Ask for approval').click()
  const link = await field(page, 'link for witnesses').textContent()
  await inspect(page, 'rule-awaiting')
  await go(page, '/')
  await expect(ruled(page)).toContainText('Awaiting approvals: 0 of 1')

  await witness.goto(link)
  await expect(witness.getByText('40 gUSDC')).toBeVisible()
  await expect(witness.getByText(recipient)).toBeVisible()
  await connectInjected(witness)
  await expect(button(witness, 'Approve')).toBeVisible()
  await inspect(witness, 'rule-approve')
  await button(witness, 'Approve').click()
  await expect(witness.getByText('You have approved this.')).toBeVisible()
  await expect(ruled(page)).toContainText('Approved, and ready to send')

  await pass(devnet, 3)
  await page.evaluate(() => sessionStorage.clear())
  await reloadAndUnlock(page)
  await button(page, 'Continue').click()
  await button(page, 'Send it').click()
  await complete(page)
  expect(await usdcOf(devnet, recipient)).toBe(40_000_000n)
  await expect(witness.getByText('nothing left to approve')).toBeVisible()
})

test('a dead man’s switch: a reminder, a check-in, taking part back, and the heir', async ({
  page,
  devnet,
  newBrowser,
}) => {
  await startRule(page, 'Goes to my heir if I stop checking in')
  await field(page, 'Days without a check-in').fill('30')
  await commitRule(page)
  const link = await field(page, 'heir’s link').textContent()
  const heir = await newBrowser()
  await heir.goto(link)
  await expect(heading(heir, 'This is not open yet')).toBeVisible()
  await inspect(heir, 'rule-heir')

  await page.getByRole('link', { name: 'Done' }).click()
  await pass(devnet, 25)
  const reminder = page.getByText(/^Check in by .*, or your heir can take 100 gUSDC/)
  await expect(reminder).toBeVisible()
  await inspect(page, 'rule-home')
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    button(page, 'Save a calendar reminder').click(),
  ])
  expect(readFileSync(await download.path(), 'utf8')).toContain('RRULE:FREQ=DAILY;INTERVAL=20')
  await button(page, 'Check in').click()
  await expect(reminder).toBeHidden()
  await pass(devnet, 10)

  await page.getByText('Rule and link').click()
  await page.getByRole('link', { name: 'take it back' }).click()
  await button(page, 'I am the owner: take it back').click()
  const [own, heirs] = [newAddress(), newAddress()]
  await fillReveal(page, '25', own)
  await field(page, 'Send it from my wallet anyway').check()
  await button(page, 'Ask for approval').click()
  await button(page, 'Approve').click()
  await button(page, 'Send it').click()
  await complete(page)
  await expect(heir.getByText('75 gUSDC')).toBeVisible()
  await expect(heading(heir, 'This is not open yet')).toBeVisible()

  await pass(devnet, 21)
  await button(heir, 'Reveal it').click()
  await fillReveal(heir, 'max', heirs)
  await confirm(heir)
  await complete(heir)
  expect([await usdcOf(devnet, own), await usdcOf(devnet, heirs)]).toEqual([25_000_000n, 75_000_000n])
})

test('any policy by its address needs its own yes', async ({ page, devnet }) => {
  const policy = newAddress()
  await startRule(page, 'Another policy, by its address')
  await field(page, 'Policy’s address').fill(policy)
  await field(page, 'Parameters').fill('0x123')
  await refusedRule(page, 'even number')
  await field(page, 'Parameters').fill('12 34')
  await refusedRule(page, 'no contract at this policy’s address')
  await devnet.client.setCode({ address: policy, bytecode: '0x600160005260206000f3' })
  await page.goBack()
  await button(page, 'Review').click()
  await button(page, 'Try the policy').click()
  await expect(page.getByText('It allowed a made-up reveal.')).toBeVisible()
  await field(page, 'I have checked this policy myself').check()
  await confirm(page)
  await complete(page)
  await page.getByRole('link', { name: 'Done' }).click()
  await expect(ruled(page)).toContainText('a policy that this app does not know')
})
