import { expect } from '@playwright/test'
import { erc20Abi, parseEther } from 'viem'
import { test } from './support/fixtures.ts'
import { launchToken, reviewLaunch, stopBefore, tokenOnPage } from './support/issuer.ts'
import { balanceOf, button, field, inspect, newAddress } from './support/steps.ts'

test('a mint whose answer was lost is sent again only on the user’s word, and never twice', async ({
  page,
  devnet,
}) => {
  const token = await launchToken(page)
  const to = newAddress()
  let loses = 'request'
  await page.route('**/rpc', async (route) => {
    if (!loses || !route.request().postData().includes('eth_sendRawTransaction')) return route.fallback()
    if (loses === 'answer') await route.fetch()
    await route.abort()
  })
  async function mint() {
    await field(page, 'Amount to mint').fill('5')
    await field(page, 'Mint to').fill(to)
    await button(page, 'Review mint').click()
  }

  await mint()
  await button(page, 'Confirm mint').click()
  await expect(page.getByText('asking again could send it twice')).toBeVisible()
  await page.reload()
  await expect(page.getByText('asking again could send it twice')).toBeVisible()
  await inspect(page, 'mint-unanswered')
  await button(page, 'Give up').click()
  await mint()
  await expect(page.getByText('You began this same transfer before')).toBeVisible()
  loses = 'answer'
  await button(page, 'Confirm mint').click()
  await expect(button(page, 'Continue')).toBeDisabled()
  expect(await balanceOf(devnet, token, to)).toBe(0n)

  await field(page, 'My wallet has no such request, open or pending').check()
  await button(page, 'Continue').click()
  await expect(page.getByText('Minted 5 gOWN')).toBeVisible()
  expect(await balanceOf(devnet, token, to)).toBe(parseEther('5'))

  loses = ''
  await mint()
  await button(page, 'Confirm mint').click()
  await expect.poll(() => balanceOf(devnet, token, to)).toBe(parseEther('10'))
})

async function reachFirstMint(page) {
  await reviewLaunch(page)
  const resume = await stopBefore(page, 'mint')
  await button(page, 'Deploy token').click()
  await expect(button(page, 'Mint 100 gOWN')).toBeVisible()
  await resume()
}

async function supplyOnPage(page, { client }) {
  const address = await tokenOnPage(page)
  return client.readContract({ abi: erc20Abi, address, functionName: 'totalSupply' })
}

test('a token’s page follows a first mint that is pending, and offers no second one', async ({ page, devnet }) => {
  await reachFirstMint(page)
  await devnet.client.setAutomine(false)
  await devnet.client.setIntervalMining({ interval: 0 })
  await button(page, 'Mint 100 gOWN').click()
  await expect(button(page, 'Stop waiting')).toBeVisible()
  await page.getByRole('link', { name: 'Finish later, on its page' }).click()
  await expect(button(page, 'Check on it')).toBeVisible()
  await devnet.client.mine({ blocks: 1 })
  await expect(page.getByText('Minted 100')).toBeVisible()
  expect(await supplyOnPage(page, devnet)).toBe(parseEther('100'))
})

test('a first mint goes on once a damaged record is discarded', async ({ page, devnet }) => {
  await reachFirstMint(page)
  await page.route('**/rpc', (route) =>
    route.request().postData().includes('eth_sendRawTransaction') ? route.abort() : route.fallback(),
  )
  await button(page, 'Mint 100 gOWN').click()
  await button(page, 'Give up').click()
  await page.unroute('**/rpc')
  await page.evaluate(async () => {
    const result = (request) =>
      new Promise((resolve, onerror) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror }))
    const database = await result(indexedDB.open('ghostlight-journal'))
    const store = database.transaction('values', 'readwrite').objectStore('values')
    const key = (await result(store.getAllKeys())).find((name) => name.includes('wallet-transfers'))
    await result(store.put((await result(store.get(key))).slice(1), key))
  })
  await button(page, 'Mint 100 gOWN').click()
  await button(page, 'Discard the damaged record').click()
  await inspect(page, 'mint-damaged-record')
  await button(page, 'Discard the record and send').click()
  await page.getByRole('link', { name: 'Open its page' }).click()
  expect(await supplyOnPage(page, devnet)).toBe(parseEther('100'))
})
