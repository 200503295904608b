import { expect } from '@playwright/test'
import { parseEther } from 'viem'
import { test } from './support/fixtures.ts'
import { balanceOf, button, field, inspect, launchToken, newAddress } from './support/steps.ts'

test('a mint whose answer was lost is sent again only on the user’s word, and never twice', async ({
  page,
  devnet,
}) => {
  await launchToken(page)
  const [token] = page.url().match(/0x\w+/)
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
