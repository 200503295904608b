import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { parseEther } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { serveSite } from '../bench/browser.ts'
import { startAnvil } from '../src/devnet/anvil.ts'
import { planDeployment } from '../src/operator/deploy.ts'
import { test } from './support/fixtures.ts'
import { injectWallet } from './support/injected-wallet.ts'
import {
  complete,
  confirm,
  createAccount,
  inspect,
  newAddress,
  requestLink,
  review,
  sendByWallet,
  transfer,
} from './support/steps.ts'

const CHAIN_ID = 424242

test.use({
  /** In its place, a testnet of the operator's own, on a plain static host and under a sub-path. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async devnet({}, use) {
    const anvil = await startAnvil([], CHAIN_ID)
    const [root, account] = [mkdtempSync(join(tmpdir(), 'ghostlight-host-')), privateKeyToAccount(generatePrivateKey())]
    await anvil.client.setBalance({ address: account.address, value: parseEther('10') })
    const out = join(root, 'apps/ghost')
    const deployment = await (await planDeployment({ rpc: anvil.url, out, account, testnet: true })).run(() => {})
    const host = await serveSite(root)
    await use({ url: `${host.url}/apps/ghost/`, deployment, client: anvil.client, out })
    host.close()
    await anvil.stop()
    rmSync(root, { recursive: true })
  },
})

test('a deployed site works under a sub-path, and no setting hides its development key', async ({ page, devnet }) => {
  const strays = []
  page.context().on('response', (response) => response.status() === 404 && strays.push(response.url()))
  const wallet = await injectWallet(page, devnet)
  wallet.chainId = CHAIN_ID
  await page.goto('./#/commit')
  await expect(page.getByText('This is a test deployment.')).toBeVisible()
  await createAccount(page)
  await page.setViewportSize({ width: 360, height: 800 })
  await page.getByRole('button', { name: 'Connect a wallet' }).click()
  await expect(page.getByRole('document').last().locator('> div > div')).toBeInViewport({ ratio: 1 })
  await page.screenshot({ path: '.cache/screens/connect-360.png', animations: 'disabled' })
  await page.getByRole('button', { name: 'Test Wallet' }).click()
  await transfer(page, 'commit', 'ETH', '2')
  await inspect(page, 'own-site')

  const to = newAddress()
  await review(page, 'reveal', 'ETH', '0.5', to)
  await sendByWallet(page)
  await confirm(page)
  await complete(page)
  expect(await devnet.client.getBalance({ address: to })).toBe(parseEther('0.5'))
  expect(await requestLink(page, { symbol: 'ETH', amount: '1' })).toContain(`${devnet.url}#/pay?`)
  expect(strays).toEqual([])

  const settings = join(devnet.out, 'deployment.json')
  writeFileSync(settings, JSON.stringify({ ...JSON.parse(readFileSync(settings, 'utf8')), testnet: false }))
  await page.reload()
  await expect(page.getByText('It uses the development proving key')).toBeVisible()
})
