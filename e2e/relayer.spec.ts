import { expect } from '@playwright/test'
import { parseEther, zeroHash } from 'viem'
import { test } from './support/fixtures.ts'
import {
  balanceOf,
  button,
  complete,
  confirm,
  expectPrivate,
  fact,
  field,
  fundedAccount,
  go,
  heading,
  inspect,
  newAddress,
  reloadAndUnlock,
  restoreAccount,
  review,
  sendByWallet,
  unfold,
} from './support/steps.ts'

test.use({ services: { FEE_RATES: 'gUSDC=100' } })

const unitsOf = async (locator) => BigInt(Math.round(1e6 * Number.parseFloat(await locator.textContent())))

test('a reveal to an address with no coin, with no wallet connected', async ({ page, devnet, newBrowser }) => {
  const usdc = devnet.deployment.tokenConfigs.gUSDC.address
  const words = await fundedAccount(page, '500')
  const empty = await newBrowser()
  await empty.goto('/#/reveal')
  await restoreAccount(empty, words.join(' '))
  await expect(button(empty, 'Connect wallet')).toBeVisible()
  const recipient = newAddress()

  await review(empty, 'reveal', 'gUSDC', '1', recipient)
  await expect(empty.getByText('The fee is more than 5% of the 1 gUSDC that arrives')).toBeVisible()
  await expect(button(empty, 'Confirm reveal')).toBeDisabled()
  await empty.getByLabel(/^Pay a fee of/).check()
  await expect(button(empty, 'Confirm reveal')).toBeEnabled()
  await inspect(empty, 'relayer-high-fee')
  await unfold(empty, 'Advanced')
  await field(empty, 'Gas drop (optional)').selectOption({ label: '0.01 GHOST' })
  await expect(fact(empty, 'Gas drop')).toHaveText('0.01 GHOST')
  await expect(button(empty, 'Confirm reveal')).toBeDisabled()

  await button(empty, 'Back').click()
  await review(empty, 'reveal', 'gUSDC', 'max', recipient)
  await unfold(empty, 'Advanced')
  await field(empty, 'Gas drop (optional)').selectOption({ label: '0.1 GHOST' })
  await expect(fact(empty, 'Gas drop')).toHaveText('0.1 GHOST')
  await expect(fact(empty, 'In all')).toHaveText('500 gUSDC from your private balance')
  const [arrives, fee] = [await unitsOf(fact(empty, 'Arrives')), await unitsOf(fact(empty, 'Relayer’s fee'))]
  expect([arrives + fee, fee > 10_000_000n]).toEqual([500_000_000n, true])
  await inspect(empty, 'relayer-review')
  await confirm(empty)
  await complete(empty)
  await inspect(empty, 'relayer-done')
  expect([await balanceOf(devnet, usdc, recipient), await devnet.client.getBalance({ address: recipient })]).toEqual([
    arrives,
    parseEther('0.1'),
  ])
  await expectPrivate(empty, 'gUSDC', '0')

  await go(empty, '/activity')
  await unfold(empty, 'Where older entries come from')
  await button(empty, 'Read them from the chain').click()
  await expect(empty.getByText('To start quickly')).toHaveCount(0)
})

test('with both services down, the app works and a reveal falls back to another relayer or the wallet', async ({
  page,
  devnet,
}) => {
  const { tokenConfigs, relayerConfig } = devnet.deployment
  for (const url of [relayerConfig.baseUrl, relayerConfig.registryUrl])
    await page.context().route(`${url}/**`, (route) => route.abort('connectionrefused'))
  await fundedAccount(page, '100')
  const recipient = newAddress()
  await review(page, 'reveal', 'gUSDC', '30', recipient)
  await expect(page.getByRole('alert')).toContainText('The relayer does not answer. Nothing was sent.')
  await expect(button(page, 'Confirm reveal')).toBeHidden()
  await inspect(page, 'relayer-down')
  await field(page, 'My own wallet').check()
  await expect(button(page, 'Confirm reveal')).toBeDisabled()
  await sendByWallet(page)
  await inspect(page, 'relayer-own-wallet')
  await confirm(page)
  await complete(page)
  await expectPrivate(page, 'gUSDC', '70')

  await review(page, 'reveal', 'gUSDC', '20', recipient)
  await field(page, 'Another relayer').check()
  await field(page, 'Relayer’s web address').fill(` localhost:${new URL(relayerConfig.baseUrl).port}/ `)
  await button(page, 'Use').click()
  await expect(fact(page, 'Sent by')).toContainText('localhost')
  await inspect(page, 'relayer-other')
  await confirm(page)
  await complete(page)
  expect(await balanceOf(devnet, tokenConfigs.gUSDC.address, recipient)).toBe(50_000_000n)
})

test('a relayer that is short of coin, raises its fee, or lies costs only a wait', async ({ page, devnet }) => {
  await fundedAccount(page, '100')
  const { address } = await (await fetch(`${devnet.deployment.relayerConfig.baseUrl}/api/info`)).json()
  await devnet.client.setBalance({ address, value: 0n })
  const recipient = newAddress()
  await review(page, 'reveal', 'gUSDC', '40', recipient)
  await expect(page.getByRole('alert')).toContainText('short of coin')
  await devnet.client.setBalance({ address, value: parseEther('1') })

  let fee = '1000000'
  await page.route('**/api/fee?*', (route) => route.fulfill({ json: { relayer: address, fee, expiresAt: 1 } }))
  await page.route('**/api/s{ubmit-reveal,tatus/*}', (route) =>
    route.fulfill({ json: { success: true, txHash: zeroHash, status: 'confirmed' } }),
  )
  await button(page, 'Try again').click()
  await expect(fact(page, 'Relayer’s fee')).toHaveText('1 gUSDC')
  fee = '1100000'
  await expect(fact(page, 'Relayer’s fee')).toHaveText('1.1 gUSDC')
  fee = '1500000'
  await confirm(page)
  await expect(page.getByRole('alert')).toContainText('fee has changed')
  await field(page, 'Pay a fee of 1.5 gUSDC').check()
  await inspect(page, 'relayer-fee-changed')
  await button(page, 'Continue').click()

  await expect(page.getByText('Waiting for the network')).toBeVisible()
  await reloadAndUnlock(page)
  await expect(page.getByText('Waiting for the network')).toBeVisible()
  await button(page, 'Stop waiting').click()
  await expect(heading(page, 'Reveal not finished')).toBeVisible()
  await sendByWallet(page)
  await inspect(page, 'relayer-silent')
  await button(page, 'Continue').click()
  await complete(page)
  expect(await balanceOf(devnet, devnet.deployment.tokenConfigs.gUSDC.address, recipient)).toBe(40_000_000n)
  await expectPrivate(page, 'gUSDC', '60')
})
