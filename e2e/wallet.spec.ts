import { expect } from '@playwright/test'
import { test } from './support/fixtures.ts'
import { connectInjected, injectWallet } from './support/injected-wallet.ts'
import {
  balanceOf,
  button,
  complete,
  confirm,
  createAccount,
  expectPrivate,
  go,
  heading,
  inspect,
  newAddress,
  reloadAndUnlock,
  review,
  sendByWallet,
  transfer,
} from './support/steps.ts'

// A deployment without a relayer, where every spend goes through the wallet.
test.use({ services: false })

async function start(page, devnet) {
  const wallet = await injectWallet(page, devnet)
  await page.goto('/#/commit')
  await createAccount(page)
  await connectInjected(page)
  return wallet
}

const signingCalls = (wallet) => wallet.calls.filter(({ method }) => /sign|sendTransaction/.test(method))

test('an injected wallet that starts on the wrong chain, refuses once, and changes mid-wizard', async ({
  page,
  devnet,
}) => {
  const wallet = await start(page, devnet)
  const usdc = devnet.deployment.tokenConfigs.gUSDC.address
  await expect.poll(() => wallet.known).toEqual([1, 5446])
  await review(page, 'commit', 'gUSDC', '25')
  await expect(page.getByText(wallet.account.address)).toBeVisible()

  await wallet.setChain(1)
  await expect(button(page, 'Confirm commit')).toBeHidden()
  await inspect(page, 'wrong-chain')
  await button(page, 'Switch to Ghostlight Devnet').click()
  await wallet.useSecondAccount()
  await expect(page.getByText(wallet.account.address)).toBeVisible()
  expect(signingCalls(wallet)).toEqual([])

  wallet.once.eth_sendTransaction = () => Promise.reject({ code: 4001 })
  await confirm(page)
  await expect(page.getByRole('alert')).toContainText(
    'You declined the request in your wallet. The money has not left your wallet.',
  )
  await inspect(page, 'refused')
  await button(page, 'Continue').click()
  await complete(page)
  expect(await balanceOf(devnet, usdc, wallet.account.address)).toBe(975_000_000n)
  expect(new Set(signingCalls(wallet).map(({ chainId }) => chainId))).toEqual(new Set([5446]))
})

test('a reload at each stage of a commit and of a reveal moves the money once', async ({ page, devnet }) => {
  const wallet = await start(page, devnet)
  const usdc = devnet.deployment.tokenConfigs.gUSDC.address
  const recipient = newAddress()
  /** Resolves once the wallet is asked; the page never hears back. */
  const stallAt = (method, before = () => {}) =>
    new Promise((reached) => {
      wallet.once[method] = async (answer) => new Promise(() => Promise.resolve(before(answer)).then(reached))
    })
  /** The stall begins after the reload, so that the old page cannot be the one that reaches it. */
  async function goOnUntil(...stall) {
    await reloadAndUnlock(page)
    await Promise.all([stallAt(...stall), button(page, 'Continue').click()])
  }

  await review(page, 'commit', 'gUSDC', '40')
  await reloadAndUnlock(page)
  await Promise.all([stallAt('eth_signTypedData_v4'), confirm(page)])
  await goOnUntil('eth_sendTransaction')
  await goOnUntil('eth_sendTransaction', (send) => send())
  await reloadAndUnlock(page)
  await complete(page)
  expect(await balanceOf(devnet, usdc, wallet.account.address)).toBe(960_000_000n)

  await review(page, 'reveal', 'gUSDC', '15', recipient)
  await reloadAndUnlock(page)
  await sendByWallet(page)
  // A proof that is over before the reload must not be sent.
  void stallAt('eth_sendTransaction')
  await Promise.all([page.waitForFunction(() => /the proof/.test(document.body.textContent)), confirm(page)])
  await goOnUntil('eth_sendTransaction')
  await devnet.client.setAutomine(false)
  await reloadAndUnlock(page)
  await button(page, 'Continue').click()
  await expect(page.getByText('Waiting for the network')).toBeVisible()
  await reloadAndUnlock(page)
  await expect(page.getByText('Waiting for the network')).toBeVisible()
  await inspect(page, 'confirming')
  await devnet.client.mine({ blocks: 1 })
  await complete(page)
  expect(await balanceOf(devnet, usdc, recipient)).toBe(15_000_000n)
  await expectPrivate(page, 'gUSDC', '25')
})

test('twenty proofs, half of them cancelled, leave no worker or memory behind', async ({ page, devnet }) => {
  const wallet = await start(page, devnet)
  await transfer(page, 'commit', 'gUSDC', '10')
  const devtools = await page.context().newCDPSession(page)
  const browserTools = await page.context().browser().newBrowserCDPSession()
  const workers = async () =>
    (await browserTools.send('Target.getTargets')).targetInfos.filter(({ type }) => type === 'worker').length
  async function memory() {
    await devtools.send('HeapProfiler.collectGarbage')
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage')
    return usedSize + backingStorageSize
  }
  const before = { workers: await workers(), memory: await memory() }
  const fetched = []
  page.context().on('request', (request) => request.url().includes('/zk/') && fetched.push(request.url()))

  await review(page, 'reveal', 'gUSDC', '1', newAddress())
  await sendByWallet(page)
  const warm = before.workers + Math.min(4, await page.evaluate(() => navigator.hardwareConcurrency))
  await expect.poll(workers).toBe(warm)
  // In the page, because a proof is over before a click from outside could land.
  async function cancelWhileProving() {
    while (!/the proof/.test(document.querySelector('main').textContent))
      await new Promise((wake) => setTimeout(wake, 5))
    ;[...document.querySelectorAll('button')].find(({ textContent }) => textContent === 'Cancel').click()
  }
  for (let proof = 0; proof < 20; proof++) {
    wallet.once.eth_sendTransaction = () => Promise.reject({ code: 4001 })
    await Promise.all([
      proof % 2 && page.evaluate(cancelWhileProving),
      proof === 0 ? confirm(page) : button(page, 'Continue').click(),
    ])
    if (proof % 2 === 0) await expect(page.getByRole('alert')).toContainText('You declined')
    await expect(heading(page, 'Reveal not finished')).toBeVisible()
    // A proof leaves the workers warm for the next, and cancelling one ends them.
    await expect.poll(workers).toBe(proof % 2 ? before.workers : warm)
  }
  await button(page, 'Give up').click()
  await go(page, '/')
  await go(page, '/send')
  await expect.poll(workers).toBe(warm)
  await go(page, '/')
  await expect.poll(workers).toBe(before.workers)
  // One leaked copy of the proving files would be 7 MB.
  expect((await memory()) - before.memory).toBeLessThan(6_000_000)
  expect(fetched).toEqual([])
})
