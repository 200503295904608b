import { expect } from '@playwright/test'
import { test as base } from './support/fixtures.ts'
import { phone } from './support/phones.ts'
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
} from './support/steps.ts'
import { PROJECT_ID, RELAY_HOST, startRelay, startRemoteWallet } from './support/wallet-connect.ts'

const test = base.extend({
  async remote({ devnet }, use) {
    const relay = await startRelay()
    const wallet = await startRemoteWallet(relay, devnet)
    await use({ relay, wallet })
    await wallet.close()
    relay.close()
  },

  /** Opens the app with a project id, in a browser whose only way out is the relay's proxy. */
  open: ({ newBrowser, devnet, remote }, use) =>
    use(async (options) => {
      const proxy = { server: remote.relay.address, bypass: '127.0.0.1' }
      const page = await newBrowser({ ...options, proxy, ignoreHTTPSErrors: true })
      const json = { ...devnet.deployment, walletConnectConfig: { projectId: PROJECT_ID } }
      await page.route('**/deployment.json', (route) => route.fulfill({ json }))
      await page.goto('/#/commit')
      return page
    }),
})

test.use({ services: false })

async function chooseWalletConnect(page) {
  await button(page, 'Connect wallet').click()
  await page.getByRole('button', { name: 'WalletConnect' }).click()
}

const pairingLink = (page) => field(page, 'pairing link').textContent()
const connected = (page, { account }) => page.getByRole('button', { name: account.address.slice(0, 6) })

test('WalletConnect loads only when chosen, adds the chain, signs after a reload, and reports nothing', async ({
  open,
  devnet,
  remote: { relay, wallet },
}) => {
  const page = await open()
  const loaded = () =>
    page.evaluate(() =>
      performance.getEntriesByType('resource').some(({ name }) => name.includes('wallet-connect-session')),
    )
  await createAccount(page)
  await button(page, 'Connect wallet').click()
  await expect(page.getByRole('button', { name: 'WalletConnect' })).toBeVisible()
  await page.screenshot({ path: '.cache/screens/connect-1280.png', animations: 'disabled' })
  expect([await loaded(), relay.hosts.includes(RELAY_HOST)]).toEqual([false, false])
  await page.getByRole('button', { name: 'WalletConnect' }).click()
  const uri = await pairingLink(page)
  expect(await loaded()).toBe(true)
  await inspect(page, 'pairing')
  await wallet.approve(uri)
  await expect(connected(page, wallet)).toBeVisible()
  await expect.poll(() => wallet.known).toEqual([1, 5446])

  await reloadAndUnlock(page)
  await expect(connected(page, wallet)).toBeVisible()
  await wallet.useSecondAccount()
  await expect(connected(page, wallet)).toBeVisible()
  await review(page, 'commit', 'gUSDC', '25')
  wallet.once.eth_sendTransaction = () => Promise.reject({ code: 5000, message: 'User rejected.' })
  await confirm(page)
  await expect(page.getByRole('alert')).toContainText('You declined')
  await button(page, 'Continue').click()
  await complete(page)
  expect(await balanceOf(devnet, devnet.deployment.tokenConfigs.gUSDC.address, wallet.account.address)).toBe(
    975_000_000n,
  )
  expect(wallet.calls.map(({ method }) => method)).toContain('wallet_getCapabilities')

  await wallet.disconnect()
  await expect(button(page, 'Connect wallet')).toBeVisible()
  // Chromium's own requests reach the proxy too. The fixture fails the test on any that the page makes.
  expect(new Set(relay.hosts.filter((host) => /walletconnect|reown|web3modal/.test(host)))).toEqual(
    new Set([RELAY_HOST]),
  )
  expect(new Set(relay.published.flatMap(Object.keys))).toEqual(new Set(['topic', 'message', 'ttl', 'prompt', 'tag']))
})

test('on a phone, a pairing goes to no web host, and can be closed, declined, approved and ended', async ({
  open,
  remote: { wallet },
}) => {
  wallet.known.push(5446)
  const page = await open(phone('iPhone'))
  await chooseWalletConnect(page)
  const abandoned = await pairingLink(page)
  const links = await page
    .getByRole('dialog')
    .getByRole('link')
    .evaluateAll((all) => all.map(({ protocol }) => protocol))
  expect(links).toEqual(['metamask:', 'trust:', 'rainbow:', 'wc:'])
  await inspect(page, 'phone-pairing')
  await button(page, 'Close').click()
  await wallet.approve(abandoned)
  await expect.poll(wallet.sessions).toBe(0)

  await chooseWalletConnect(page)
  await wallet.reject(await pairingLink(page))
  await expect(page.getByRole('alert')).toContainText('You declined')
  await button(page, 'Close').click()

  await chooseWalletConnect(page)
  await wallet.approve(await pairingLink(page))
  await connected(page, wallet).click()
  expect(wallet.calls).toEqual([])
  await page.getByRole('button', { name: 'Disconnect' }).click()
  await expect.poll(wallet.sessions).toBe(0)
  await page.reload()
  await expect(button(page, 'Connect wallet')).toBeVisible()
})

test('a relay that is down gives a message, and a later attempt connects', async ({
  open,
  remote: { relay, wallet },
}) => {
  relay.isDown = true
  const page = await open(phone('Android'))
  await chooseWalletConnect(page)
  await expect(page.getByRole('alert')).toContainText('WalletConnect does not answer')
  await button(page, 'Close').click()
  relay.isDown = false
  await chooseWalletConnect(page)
  await wallet.approve(await pairingLink(page))
  await expect(connected(page, wallet)).toBeVisible()
})

test('two attempts while the relay is slow share one connection', async ({ open, remote: { relay, wallet } }) => {
  let answer = () => {}
  relay.answered = new Promise((resolve) => {
    answer = resolve
  })
  const page = await open(phone('Android'))
  await chooseWalletConnect(page)
  await expect.poll(() => relay.hosts).toContain(RELAY_HOST)
  await button(page, 'Close').click()
  await chooseWalletConnect(page)
  await expect(button(page, 'Close')).toBeVisible()
  answer()
  await wallet.approve(await pairingLink(page))
  await expect(connected(page, wallet)).toBeVisible()
  expect(relay.appSockets()).toBe(1)
})
