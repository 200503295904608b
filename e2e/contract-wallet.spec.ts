import { expect } from '@playwright/test'
import { createWalletClient, custom } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { installSafe } from '../test/support/safe.ts'
import { test } from './support/fixtures.ts'
import { connectInjected, installProvider } from './support/injected-wallet.ts'
import {
  balanceOf,
  button,
  complete,
  confirm,
  createAccount,
  field,
  inspect,
  reloadAndUnlock,
  review,
  unfold,
} from './support/steps.ts'

test.use({ services: false })

async function injectSafe(page, { client, deployment }) {
  const fund = (address) => fetch(deployment.devnet.faucetUrl, { method: 'POST', body: JSON.stringify({ address }) })
  const account = privateKeyToAccount(generatePrivateKey())
  await fund(account.address)
  const payer = createWalletClient({ account, transport: custom(client) })
  const mined = async (call) => receiptOf(client, await payer.sendTransaction({ ...call, chain: null }))
  const safe = await (await installSafe(client, deployment.chainConfig.chainId, mined))({ batches: true })
  await fund(safe.address)
  let isConnected = false
  await page.exposeFunction('askWallet', (call) => {
    isConnected ||= call.method === 'eth_requestAccounts'
    if (!isConnected && call.method === 'eth_accounts') return { result: [] }
    return safe.request(call).then(
      (result) => ({ result }),
      (error) => ({ error }),
    )
  })
  await page.addInitScript(installProvider)
  return safe
}

test('a Safe’s commit waits for the other owners across a reload, and is asked for again only once rejected', async ({
  page,
  devnet,
}) => {
  const safe = await injectSafe(page, devnet)
  const usdc = devnet.deployment.tokenConfigs.gUSDC.address
  const waiting = page.getByText(/^A transaction waits for the other owners of/)
  await page.goto('/#/commit')
  await createAccount(page)
  await connectInjected(page)
  await review(page, 'commit', 'gUSDC', '25')
  await confirm(page)
  await expect(waiting).toBeVisible()

  await reloadAndUnlock(page)
  await expect(page.getByText('Waiting for your wallet to execute it…')).toBeVisible()
  await unfold(page, 'Did you reject it?')
  await expect(button(page, 'Mark as rejected')).toBeDisabled()
  await inspect(page, 'waiting-for-owners')
  expect(safe.asked).toEqual(['wallet_sendCalls'])

  await safe.reject()
  await field(page, 'I rejected it, and it is not in my wallet’s queue').check()
  await button(page, 'Mark as rejected').click()
  await expect(waiting).toBeHidden()
  await button(page, 'Continue').click()
  await expect(waiting).toBeVisible()
  await safe.execute()
  await complete(page)
  await expect(waiting).toBeHidden()
  expect([await balanceOf(devnet, usdc, safe.address), safe.queue]).toEqual([975_000_000n, []])
})
