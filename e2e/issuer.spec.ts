import { expect } from '@playwright/test'
import { erc20Abi, parseEther, zeroAddress } from 'viem'
import { createGhostlight, memoryStore } from '../src/index.ts'
import { test } from './support/fixtures.ts'
import { connectInjected, injectWallet } from './support/injected-wallet.ts'
import { launchToken, openTokenPage, reviewLaunch } from './support/issuer.ts'
import {
  balanceOf,
  button,
  connectPracticeWallet,
  createAccount,
  fact,
  field,
  go,
  heading,
  inspect,
  newAddress,
  transfer,
} from './support/steps.ts'

const link = (page, name) => page.getByRole('link', { name, exact: true })
const tab = (page, name) => page.getByRole('tab', { name, exact: true })
const infoOf = async (devnet, token) =>
  (await createGhostlight({ deployment: devnet.url, storage: memoryStore() })).tokenInfo(token)

test('from first load to a minted token at a mined address takes at most 8 clicks', async ({ page, devnet }) => {
  const [name, supply] = ['W'.repeat(64), '123456789012345678901234567']
  let clicks = 0
  await page.exposeFunction('countClick', () => clicks++)
  await page.addInitScript(() => addEventListener('pointerdown', () => window.countClick(), true))
  await page.goto('/')
  await link(page, 'Deploy a token').click()
  await field(page, 'Name').fill(name)
  await field(page, 'Symbol').fill('gLONG')
  await field(page, 'First supply').fill(supply)
  await button(page, 'Choose an address').click()
  await connectPracticeWallet(page)
  await field(page, 'Mine a pattern').click()
  await field(page, 'Prefix').fill('cafe')
  await button(page, 'Start mining').click()
  await button(page, 'Review').click()
  await expect(page.locator('mark')).toHaveText(/^cafe$/i)
  await expect(fact(page, 'Network fee')).toHaveText(/^About 0\.\d+ GHOST$/)
  await expect(fact(page, 'Wallet confirmations')).toHaveText('3')
  await inspect(page, 'launch-review')

  const step = page.locator('[aria-current=step]')
  for (const [move, reached] of [
    ['goBack', 'Address'],
    ['goBack', 'Details'],
    ['goForward', 'Address'],
    ['goForward', 'Review'],
  ]) {
    await page[move]()
    await expect(step).toHaveText(reached)
  }
  await button(page, 'Deploy token').click()
  await expect(heading(page, 'gLONG is ready')).toBeVisible()
  expect(clicks).toBeGreaterThan(0)
  expect(clicks).toBeLessThanOrEqual(8)
  test.info().annotations.push({ type: 'clicks', description: String(clicks) })
  const token = await fact(page, 'Address').textContent()
  expect(token).toMatch(/^0xcafe/i)
  expect(await infoOf(devnet, token)).toMatchObject({ ghostEnabled: true, publicSupply: parseEther(supply) })
  await inspect(page, 'launch-ready')

  await link(page, 'Open its page').click()
  await expect(page.getByRole('img', { name: /^Private and public supply/ })).toBeVisible()
  await inspect(page, 'token-long')
  await go(page, '/tokens')
  await expect(page.getByRole('list', { name: 'Your tokens' })).toContainText(
    '123,456,789,012,345,678,901,234,567 public',
  )
  await inspect(page, 'tokens')
})

test('a wallet with EIP-5792 confirms a launch once, also if the page reloads before it answers', async ({
  page,
  devnet,
}) => {
  const wallet = await injectWallet(page, devnet, { batches: true })
  const asked = (name) => wallet.calls.filter(({ method }) => method === name)
  await reviewLaunch(page, connectInjected)
  await expect(fact(page, 'Wallet confirmations')).toHaveText('1')
  wallet.once.wallet_sendCalls = () => Promise.reject({ code: 4001 })
  await button(page, 'Deploy token').click()
  await expect(page.getByRole('alert')).toContainText('You declined')

  let approve: (() => unknown) | undefined
  wallet.once.wallet_sendCalls = (answer) =>
    new Promise(() => {
      approve = answer
    })
  await button(page, 'Continue').click()
  await expect.poll(() => !!approve).toBe(true)
  await page.reload()
  await button(page, 'Continue').click()
  await expect(page.getByText('asking again could send it twice')).toBeVisible()
  await inspect(page, 'launch-unanswered')
  approve()
  const address = await openTokenPage(page)
  expect(await devnet.client.readContract({ abi: erc20Abi, address, functionName: 'totalSupply' })).toBe(
    parseEther('100'),
  )
  expect([asked('wallet_sendCalls').length, asked('eth_sendTransaction').length]).toEqual([2, 0])

  await button(page, 'Add to wallet').click()
  await expect(page.getByText('Sent to your wallet.')).toBeVisible()
  expect(asked('wallet_watchAsset')[0].params).toEqual({
    type: 'ERC20',
    options: { address, symbol: 'gOWN', decimals: 18 },
  })
})

test('an owner pays a list across a reload, names a minter, and gives the token up', async ({ page, devnet }) => {
  const token = await launchToken(page)
  const [a, b, minter] = [newAddress(), newAddress(), newAddress()]
  await tab(page, 'Distribute').click()
  await field(page, 'Addresses and amounts').fill(`${a} 1\n${token} 2`)
  await button(page, 'Review distribution').click()
  await expect(page.getByRole('alert')).toContainText('Line 2')
  const buffer = Buffer.from(`address,amount\n${a},1.5\n${b},2`)
  await field(page, 'Or a CSV file').setInputFiles({ name: 'list.csv', mimeType: 'text/csv', buffer })
  await expect(field(page, 'Addresses and amounts')).toHaveValue(String(buffer))
  await inspect(page, 'distribute')
  await button(page, 'Review distribution').click()
  await expect(fact(page, 'To send')).toHaveText('3.5 gOWN')
  // The first payment lands, and its answer is lost.
  await page.route('**/rpc', async (route) => {
    if (!route.request().postData().includes('eth_sendRawTransaction')) return route.fallback()
    await route.fetch()
    await route.abort()
  })
  await button(page, 'Confirm distribution').click()
  await expect(page.getByRole('alert')).toContainText('Line 2')
  await page.unroute('**/rpc')
  await page.reload()
  await expect(page.getByText('You began to pay this list')).toBeVisible()
  await button(page, 'Review distribution').click()
  await expect(fact(page, 'Progress')).toHaveText('1 of 2 paid')
  await inspect(page, 'distribute-resumed')
  await button(page, 'Pay the rest').click()
  await button(page, 'Done').click()
  expect([await balanceOf(devnet, token, a), await balanceOf(devnet, token, b)]).toEqual([
    parseEther('1.5'),
    parseEther('2'),
  ])

  await field(page, 'Addresses and amounts').fill(`${a} 1.5\n${b} 3`)
  await button(page, 'Review distribution').click()
  await expect(page.getByText('1 line equals a payment that was made earlier')).toBeVisible()
  await button(page, 'Pay all again, as a new round').click()
  await expect(fact(page, 'To send')).toHaveText('4.5 gOWN')
  await expect(button(page, 'Confirm distribution')).toBeDisabled()

  await tab(page, 'Minters').click()
  await field(page, 'New minter').fill(minter)
  await button(page, 'Review minter').click()
  await button(page, 'Add minter').click()
  await expect(fact(page, 'Who can mint')).toContainText(minter)

  await tab(page, 'Ownership').click()
  await field(page, 'New owner').fill(a)
  await button(page, 'Review transfer').click()
  await expect(page.getByRole('dialog')).toContainText('never sent a transaction')
  await expect(button(page, 'Transfer ownership')).toBeDisabled()
  await inspect(page, 'ownership-review')
  await button(page, 'Close').click()
  await button(page, 'Give up ownership for good…').click()
  await expect(page.getByRole('dialog')).toContainText('1 minter can still mint')
  await field(page, 'I understand that this cannot be undone').check()
  await button(page, 'Renounce ownership').click()
  await expect(fact(page, 'Owner')).toHaveText('Nobody')
  await expect(tab(page, 'Mint')).toBeHidden()
  await expect(page.getByText('no longer owns this token')).toBeVisible()
  expect(await infoOf(devnet, token)).toMatchObject({ owner: undefined, minters: [{ address: minter }] })
})

test('a pool’s page shows its commits, and no request names its token', async ({ page, newBrowser }) => {
  const token = await launchToken(page)
  await go(page, '/commit')
  await createAccount(page)
  for (const amount of ['20', '25']) await transfer(page, 'commit', 'gOWN', amount)
  await go(page, '/tokens')
  await expect(page.getByRole('list', { name: 'Your tokens' })).toContainText(/45 private\s*55 public/)

  const visitor = await newBrowser()
  const requests = []
  visitor.context().on('request', (request) => requests.push(`${request.url().split('#')[0]} ${request.postData()}`))
  await visitor.goto(`/#/pool/${token}`)
  await expect(visitor.getByRole('img', { name: /The highest value is 45 gOWN/ })).toBeVisible()
  await expect(visitor.getByRole('list', { name: 'Commits of each amount' }).getByRole('listitem')).toHaveText([
    /^20 gOWN1 commit/,
    /^25 gOWN1 commit/,
  ])
  await expect(visitor.getByText('No amount hides well yet')).toBeVisible()
  await visitor.getByText('Show as a table').click()
  await expect(visitor.getByRole('cell').last()).toHaveText('45')
  await inspect(visitor, 'pool')
  await go(visitor, `/token/${token}`)
  const lookUp = button(visitor, 'Look it up, and add it to my tokens')
  await inspect(visitor, 'token-unlisted')
  await expect(lookUp).toBeVisible()
  expect(requests.join()).toContain('eth_getLogs')
  expect(requests.join().toLowerCase()).not.toContain(token.slice(2).toLowerCase())
  await lookUp.click()
  await expect(fact(visitor, 'Public supply')).toHaveText('55 gOWN')
  await go(visitor, `/pool/${zeroAddress}`)
  await expect(heading(visitor, 'The GHOST pool')).toBeVisible()
})
