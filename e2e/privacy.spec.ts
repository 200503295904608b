import { expect } from '@playwright/test'
import { readsIn } from '../test/support/providers.ts'
import { test } from './support/fixtures.ts'
import { launchToken } from './support/issuer.ts'
import {
  button,
  complete,
  confirm,
  connectPracticeWallet,
  createAccount,
  expectPrivate,
  fact,
  field,
  fundedAccount,
  go,
  inspect,
  newAddress,
  review,
  transfer,
} from './support/steps.ts'

/** Every request of the page and its workers to the chains' nodes, from now on. */
function record(page) {
  const calls = []
  page.context().on('request', (request) => {
    if (!request.url().endsWith('rpc')) return
    calls.push({ ...request.postDataJSON(), url: request.url(), at: Date.now(), request })
  })
  return calls
}

test('the meter changes an amount only when its button is pressed', async ({ page, devnet }) => {
  await fundedAccount(page)
  const meter = page.getByRole('region', { name: 'Privacy' })
  await review(page, 'commit', 'gUSDC', '123.45')
  await expect(meter).toContainText('An unusual amount')
  await expect(page.getByRole('main')).toContainText('123.45 gUSDC')
  await button(page, 'Use 120 gUSDC instead').click()
  await expect(meter).toContainText('Privacy: Weak')
  await expect(meter).not.toContainText('An unusual amount')
  await confirm(page)
  await complete(page)
  await expectPrivate(page, 'gUSDC', '120')

  await review(page, 'reveal', 'gUSDC', 'max', newAddress())
  await expect(meter).toContainText('The amount matches what you committed')
  await inspect(page, 'privacy-meter')
  await button(page, 'Use 110 gUSDC instead').click()
  await expect(meter).toContainText('Wait until')
  await expect(meter).not.toContainText('The amount matches')
  await button(page, 'Back').click()
  await expect(field(page, 'Amount')).toHaveValue('110')
  await button(page, 'Review').click()

  // The relayer is held up, so that the wait is long enough to compare with the time after it.
  await devnet.client.setAutomine(false)
  await confirm(page)
  await expect(button(page, 'Stop waiting')).toBeVisible()
  await page.waitForTimeout(1000)
  const calls = record(page)
  await page.waitForTimeout(6000)
  await devnet.client.mine({ blocks: 1 })
  await complete(page)
  await page.waitForTimeout(6000)
  const polls = calls.filter(({ method, params }) => method === 'eth_getBlockByNumber' && params[0] === 'latest')
  // By the browser's clock, since this process also runs the devnet and can hear of a request late.
  const [first, last] = await Promise.all(
    [polls[0], polls.at(-1)].map(({ request }) => request.response().then(() => request.timing().startTime)),
  )
  const beats = (last - first) / 1500
  expect(polls.length - 1).toBe(Math.round(beats))
  expect(beats).toBeGreaterThan(6)
  const isOfSync = ({ method, params }) =>
    method === 'eth_call' ? params[1] !== 'latest' : ['eth_getBlockByNumber', 'eth_getLogs'].includes(method)
  expect(calls.filter((call) => !isOfSync(call))).toEqual([])
  await expectPrivate(page, 'gUSDC', '10')
})

test('claiming a gift of an unlisted token asks the node what a listed one does', async ({ page, newBrowser }) => {
  await launchToken(page)
  await go(page, '/commit')
  await createAccount(page)
  async function claimed(symbol) {
    await transfer(page, 'commit', symbol, '20')
    await review(page, 'gift', symbol, '5')
    await confirm(page)
    await complete(page)
    const link = await page.getByText(/#\/claim/).textContent()
    await page.getByRole('link', { name: 'Done' }).click()

    const claimer = await newBrowser()
    await claimer.goto('/#/commit')
    await createAccount(claimer)
    await connectPracticeWallet(claimer)
    await expect(field(claimer, 'Amount')).toBeVisible()
    await claimer.evaluate((url) => location.assign(url), link)
    await expect(fact(claimer, 'To')).toBeVisible()
    const calls = record(claimer)
    await confirm(claimer)
    await complete(claimer)
    await expectPrivate(claimer, symbol, '5')
    await claimer.waitForTimeout(3500)
    const balanceReads = calls.flatMap(readsIn).filter(({ data }) => data?.startsWith('0x70a08231'))
    const asked = [...new Set(balanceReads.map(({ to }) => to.toLowerCase()))].sort()
    await claimer.close()
    return asked
  }
  const [unlisted, listed] = [await claimed('gOWN'), await claimed('gUSDC')]
  expect(unlisted).toEqual(listed)
  expect(listed).not.toEqual([])
})

test.describe(() => {
  test.use({ bridge: true })

  test('the bridge page reads the same logs with a transfer and without', async ({ newBrowser, page, devnet }) => {
    const { mailbox, remoteDomains } = devnet.deployment.bridgeConfig.hyperlane
    const mailboxes = [mailbox, ...Object.values(remoteDomains).map((remote) => remote.mailbox)]
    async function firstBlocksRead(browser, amount?) {
      const calls = record(browser)
      await go(browser, '/bridge')
      await field(browser, 'Take out of my private account').check()
      if (amount) {
        await field(browser, 'Amount').fill(amount)
        await field(browser, 'Recipient').fill(newAddress())
        await button(browser, 'Review').click()
        await confirm(browser)
        await expect(browser.getByRole('list', { name: 'Stages' }).getByRole('img', { name: 'Done' })).toHaveCount(3)
      }
      // The other chain is still read once the message has arrived there.
      const since = Date.now()
      const isLater = ({ url, at }) => url.endsWith('remote-rpc') && at > since + 2000
      await expect.poll(() => calls.some(isLater)).toBe(true)
      const reads = calls.filter(({ params }) => mailboxes.includes(params?.[0]?.address?.[0]))
      const firstOn = (path) => reads.find(({ url }) => url.endsWith(path)).params[0].fromBlock
      return ['/rpc', '/remote-rpc'].map(firstOn)
    }
    await devnet.client.mine({ blocks: 1024, interval: 0 })
    await fundedAccount(page, '20')
    const onlooker = await newBrowser()
    await fundedAccount(onlooker)
    expect(await firstBlocksRead(page, '5')).toEqual(await firstBlocksRead(onlooker))
  })
})
