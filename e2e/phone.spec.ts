import { expect } from '@playwright/test'
import { test } from './support/fixtures.ts'
import { injectWallet } from './support/injected-wallet.ts'
import { phone } from './support/phones.ts'
import { button, inspect } from './support/steps.ts'

test.use({ services: false })

for (const name of ['Android', 'iPhone']) {
  test(`${name}: the dialog lists and connects EIP-6963 and injected wallets`, async ({ newBrowser, devnet }) => {
    for (const [walletName, legacy] of [
      ['Test Wallet', false],
      ['Browser wallet', true],
    ]) {
      const page = await newBrowser(phone(name))
      const wallet = await injectWallet(page, devnet, { legacy })
      await page.goto('/#/more')
      await button(page, 'Connect wallet').click()
      wallet.once.eth_requestAccounts = () => Promise.reject({ code: 4001 })
      await button(page, walletName).click()
      await expect(page.getByRole('dialog').getByRole('alert')).toContainText('You declined')
      await expect(page.getByRole('dialog').getByRole('link')).toHaveCount(0)
      await button(page, walletName).click()
      await page.getByRole('button', { name: wallet.account.address.slice(0, 6) }).click()
      await expect.poll(() => wallet.chainId).toBe(5446)
      await page.getByRole('button', { name: 'Disconnect' }).click()
      await button(page, 'Connect wallet').click()
      await expect(button(page, walletName)).toBeVisible()
    }
  })
}

test('without a wallet, links open the site in a wallet app and leave out the page’s secrets', async ({
  newBrowser,
  devnet,
}) => {
  const page = await newBrowser(phone('iPhone'))
  await page.goto('/?secret=1#/pay?to=secret')
  await button(page, 'Connect wallet').click()
  const links = page.getByRole('dialog').getByRole('link')
  await expect(links).toHaveCount(3)
  const site = encodeURIComponent(`${devnet.url}/`)
  expect(await links.evaluateAll((all) => all.map(({ href }) => href))).toEqual([
    `https://link.metamask.io/dapp/${new URL(devnet.url).host}/`,
    `https://link.trustwallet.com/open_url?coin_id=60&url=${site}`,
    `https://go.cb-w.com/dapp?cb_url=${site}`,
  ])
  await expect(button(page, 'WalletConnect')).toBeHidden()
  await inspect(page, 'phone-links')
})
