import { expect } from '@playwright/test'
import { walletActions } from 'viem'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { ROUTER } from '../src/sdk/contracts/bridge/hyperlane.ts'
import { CommitRevealVault } from '../src/sdk/generated/abis.ts'
import { chargeOnePercent } from '../test/support/route-fee.ts'
import { test } from './support/fixtures.ts'
import { launchToken } from './support/issuer.ts'
import {
  balanceOf,
  button,
  chooseToken,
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
  restored,
  transfer,
} from './support/steps.ts'

test.use({ bridge: true, services: {} })

const stagesDone = (page) => page.getByRole('list', { name: 'Stages' }).first().getByRole('img', { name: 'Done' })
const remoteUsdc = ({ deployment }) => deployment.bridgeConfig.hyperlane.warpRoutes.gUSDC.remotes[5447].token
const heldAbroad = (devnet, holder, token = remoteUsdc(devnet)) => balanceOf({ client: devnet.remote }, token, holder)

async function takeOut(page, amount, recipient) {
  await go(page, '/bridge')
  await field(page, 'Take out of my private account').check()
  await field(page, 'Amount').fill(amount)
  await field(page, 'Recipient').fill(recipient)
  await button(page, 'Review').click()
}

test('USDC in, commit, reveal and bridge out to a new address, with a reload and a courier restart', async ({
  page,
  devnet,
  newBrowser,
}) => {
  const words = await fundedAccount(page)
  await go(page, '/bridge')
  await chooseToken(page, 'gUSDC')
  await field(page, 'Amount').fill('250,000001')
  await expect(page.getByText('Available on Remote Devnet: 1000 USDC')).toBeVisible()
  await inspect(page, 'bridge-form')
  await button(page, 'Review').click()
  await button(page, 'Switch to Remote Devnet').click()
  await expect(fact(page, 'Amount')).toHaveText('250.000001 USDC')
  await expect(fact(page, 'Arrives as')).toHaveText('250.000001 gUSDC')
  await page.goBack()
  await expect(field(page, 'Amount')).toHaveValue('250,000001')
  await button(page, 'Review').click()
  await inspect(page, 'bridge-review')
  await devnet.courier().stop()
  await confirm(page)
  await expect(stagesDone(page)).toHaveCount(1)
  await page.reload()
  await expect(page.getByText('The money has left Remote Devnet, and the bridge holds it')).toBeVisible()
  await inspect(page, 'bridge-late')
  devnet.courier().start()
  await expect(page.getByText('It has arrived in your wallet')).toBeVisible()
  await reloadAndUnlock(page)
  await confirm(page)
  await complete(page)
  await page.getByRole('link', { name: 'Done' }).click()
  await expectPrivate(page, 'gUSDC', '250.000001')

  const [empty, recipient] = [await restored(newBrowser, words), newAddress()]
  await expectPrivate(empty, 'gUSDC', '250.000001')
  await takeOut(empty, '1', remoteUsdc(devnet))
  await expect(empty.getByRole('alert')).toContainText('bridge’s tokens')
  await takeOut(empty, '123.456789', recipient)
  await expect(empty.getByText('within the relayer’s fee')).toBeVisible()
  await expect(fact(empty, 'Arrives')).toHaveText('123.456789 USDC')
  await inspect(empty, 'bridge-out-review')
  await devnet.courier().stop()
  await confirm(empty)
  await complete(empty)
  await reloadAndUnlock(empty)
  await expect(stagesDone(empty)).toHaveCount(1)
  await devnet.restart(false)
  await expect(stagesDone(empty)).toHaveCount(3)
  await inspect(empty, 'bridge-out-done')
  expect(await heldAbroad(devnet, recipient)).toBe(123_456_789n)
  await go(empty, '/activity')
  await empty
    .getByRole('listitem')
    .filter({ hasText: 'Revealed and bridged to Remote Devnet' })
    .locator('summary')
    .click()
  await expect(fact(empty, 'Arrived as')).toHaveText('123.456789 USDC')
})

test('a reveal that a relayer submits alone waits, and is sent on while the remote chain is down', async ({
  page,
  devnet,
}) => {
  await fundedAccount(page, '50')
  await page.route('**/api/submit-reveal', async (route) => {
    const { proof, publicInputs, spend } = route.request().postDataJSON()
    const wallet = devnet.client.extend(walletActions)
    const [account] = await wallet.getAddresses()
    const call = {
      abi: CommitRevealVault,
      functionName: 'spend',
      args: [proof.a, proof.b, proof.c, publicInputs, spend],
      value: BigInt(spend.gasDrop),
    }
    const txHash = await wallet.writeContract({
      ...call,
      address: devnet.deployment.contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS,
      account,
      chain: null,
    })
    await receiptOf(devnet.client, txHash)
    await route.fulfill({ json: { success: true, txHash } })
  })
  await takeOut(page, '20', newAddress())
  await confirm(page)
  await expect(page.getByText('20 gUSDC was revealed but not sent on')).toBeVisible()
  await expect(heading(page, 'Revealed, but not yet sent on')).toBeVisible()

  await page.context().route('**/remote-rpc', (route) => route.abort())
  await go(page, '/')
  await reloadAndUnlock(page)
  await page.getByRole('link', { name: 'Send it on' }).click()
  const recipient = newAddress()
  await field(page, 'Recipient').fill(recipient)
  await expect(page.getByRole('group', { name: 'Where to' })).toHaveText('Where toSend it on Ghostlight Devnet')
  await inspect(page, 'waiting')
  await button(page, 'Send it on').click()
  await expect(page.getByText('Nothing is waiting.')).toBeVisible()
  expect(await balanceOf(devnet, devnet.deployment.tokenConfigs.gUSDC.address, recipient)).toBeGreaterThan(19_990_000n)

  await go(page, '/bridge')
  await expect(page.getByRole('alert')).toContainText('Remote Devnet does not answer')
  await transfer(page, 'commit', 'gUSDC', '1')
})

test('a relayer that pairs a spend with an abandoned instruction is found out', async ({
  page,
  devnet,
  newBrowser,
}) => {
  const words = await fundedAccount(page, '50')
  const abandoned = newAddress()
  let kept = {}
  await page.route('**/api/submit-reveal', (route) => {
    kept = route.request().postDataJSON().forward
    return route.fulfill({ status: 400, json: {} })
  })
  await takeOut(page, '20', abandoned)
  await confirm(page)
  await button(page, 'Give up').click()
  await takeOut(page, '20', newAddress())
  await expect(page.getByRole('alert')).toContainText('can still be sent to its old recipient')

  // Another device does not know of the instruction.
  const other = await restored(newBrowser, words)
  await expectPrivate(other, 'gUSDC', '50')
  await other.route('**/api/submit-reveal', (route) =>
    route.continue({ postData: JSON.stringify({ ...route.request().postDataJSON(), forward: kept }) }),
  )
  await takeOut(other, '20', newAddress())
  await confirm(other)
  await expect(other.getByRole('alert')).toContainText(`and sent to ${abandoned}`)
  await expect.poll(() => heldAbroad(devnet, abandoned)).toBe(20_000_000n)
  await inspect(other, 'bridge-out-misdirected')
  await go(other, '/')
  await expect(other.getByText('Reveal of 20 gUSDC did not reach its recipient.')).toBeVisible()
})

test('a route’s fee is shown to a wallet and left out of Max, and stops a private transfer', async ({
  page,
  devnet,
}) => {
  const {
    syntheticToken: router,
    specterToken: token,
    remotes,
  } = devnet.deployment.bridgeConfig.hyperlane.warpRoutes.gUSDC
  await chargeOnePercent(devnet.remote, remotes[5447])
  await chargeOnePercent(devnet.client, { router, token })
  await fundedAccount(page)
  await go(page, '/bridge')
  await chooseToken(page, 'gUSDC')
  await button(page, 'Max').click()
  await button(page, 'Review').click()
  await expect(fact(page, 'Amount')).toHaveText('990.09901 USDC')
  await expect(fact(page, 'Route’s fee')).toHaveText('9.90099 USDC')
  await expect(fact(page, 'Your wallet pays')).toHaveText('1000 USDC')
  await inspect(page, 'bridge-fee')
  await button(page, 'Back').click()
  await field(page, 'Take out of my private account').check()
  await chooseToken(page, 'gUSDC')
  await expect(page.getByRole('alert')).toContainText('a fee that a private transfer cannot pay')
  await expect(button(page, 'Review')).toBeDisabled()
})

test('an issuer opens a route from the token’s page, and bridges to its mirror', async ({ page, devnet }) => {
  await launchToken(page)
  await expect(button(page, 'Set up the route')).toBeVisible()
  await expect(page.getByText('another network')).toBeHidden()
  await button(page, 'Set up the route').click()
  await page.getByText('Gas for deliveries').click()
  await page.getByLabel('A delivery on Ghostlight Devnet').selectOption('300000')
  await expect(page.getByText('Less than 500,000 gas may not pay')).toBeVisible()
  for (const name of ['Switch to Remote Devnet', 'Deploy the mirror']) await button(page, name).click()
  await expect(page.getByRole('img', { name: 'Done' })).toBeVisible()
  await button(page, 'Switch to Ghostlight Devnet').last().click()
  await inspect(page, 'open-route')
  await button(page, 'Open the route').click()
  const mirror = await page.getByText('There it is').locator('code').textContent()
  const returnGas = { abi: ROUTER, address: mirror, functionName: 'destinationGas', args: [5446] }
  expect(await devnet.remote.readContract(returnGas)).toBe(300_000n)
  await page.getByRole('link', { name: 'Bridge it' }).click()
  const recipient = newAddress()
  await field(page, 'Amount').fill('40')
  await field(page, 'Recipient').fill(recipient)
  await button(page, 'Review').click()
  await confirm(page)
  await expect(heading(page, 'Transfer complete')).toBeVisible()
  expect(await heldAbroad(devnet, recipient, mirror)).toBe(40n * 10n ** 18n)
})

test('wrap and commit a plain token, then reveal and unwrap it', async ({ page, devnet }) => {
  await fundedAccount(page)
  await go(page, '/wrap')
  await button(page, 'Use the faucet’s DAI (devnet only)').click()
  await button(page, 'Create the wrapper').click()
  await field(page, 'Amount').fill('300')
  await inspect(page, 'wrap')
  await button(page, 'Review').click()
  await expect(fact(page, 'Your wallet pays')).toHaveText('300 DAI')
  const wallet = await fact(page, 'From').textContent()
  await confirm(page)
  await complete(page)
  await expectPrivate(page, 'gDAI', '300')

  await go(page, '/unwrap')
  const recipient = newAddress()
  await field(page, 'Amount').fill('12.5')
  await field(page, 'Recipient').fill(recipient)
  await expect(page.getByText('The recipient gets DAI,')).toBeVisible()
  await inspect(page, 'unwrap')
  await button(page, 'Review').click()
  await expect(fact(page, 'Arrives')).toHaveText('12.5 DAI')
  await inspect(page, 'unwrap-review')
  await confirm(page)
  await complete(page)
  expect(await balanceOf(devnet, devnet.deployment.devnet.plainToken, recipient)).toBe(125n * 10n ** 17n)

  const plainBalance = () => balanceOf(devnet, devnet.deployment.devnet.plainToken, wallet)
  const before = await plainBalance()
  await transfer(page, 'reveal', 'gDAI', '7', wallet)
  await page
    .getByRole('row', { name: /^gDAI / })
    .getByRole('link')
    .click()
  await button(page, 'Unwrap the 7 gDAI in my wallet').click()
  await expect.poll(plainBalance).toBe(before + 7n * 10n ** 18n)
})
