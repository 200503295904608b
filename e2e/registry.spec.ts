import { expect } from '@playwright/test'
import { walletActions, zeroHash } from 'viem'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { GhostERC20Factory } from '../src/sdk/generated/abis.ts'
import { test } from './support/fixtures.ts'
import { button, field, fundedAccount, go, inspect } from './support/steps.ts'

test.use({ services: { ADMIN_API_KEY: 'open sesame' } })

async function deployToken({ client, deployment }, name, symbol) {
  const wallet = client.extend(walletActions)
  const [account] = await wallet.getAddresses()
  const address = deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS
  const { request, result } = await wallet.simulateContract({
    abi: GhostERC20Factory,
    address,
    functionName: 'deployToken',
    args: [name, symbol, 6, zeroHash],
    account,
  })
  await receiptOf(client, await wallet.writeContract({ ...request, chain: null }))
  return result
}

const SCRIPTED_ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="#c60"/><script>document.documentElement.id = 'ran'</script></svg>`

test('the picker follows the registry, warns of a copy, and an admin edits entries', async ({
  page,
  devnet,
  browser,
}) => {
  const [copy, euro] = [
    await deployToken(devnet, 'Ghost USD Coin', 'gUSDС'),
    await deployToken(devnet, 'Euro <i>Coin</i>', 'gEUR'),
  ]
  const offered = page.getByRole('listbox', { name: 'Tokens' }).locator('strong')
  const search = field(page, 'Search, or paste an address')
  await fundedAccount(page)
  await field(page, 'Token').click()
  await expect(offered).toHaveText(['GHOST', 'gLABS', 'gUSDC', 'gWETH', 'gVIRTUAL'])
  await expect(page.getByRole('dialog').locator('img')).toHaveCount(4)
  await inspect(page, 'picker')
  await button(page, 'Ecosystem').click()
  await expect(offered).toHaveText(['gLABS', 'gVIRTUAL'])
  await button(page, 'All').click()
  await search.fill(' ETHER ')
  await expect(offered).toHaveText(['gWETH'])
  await search.fill(copy.toLowerCase())
  await expect(page.getByRole('dialog')).toContainText('unlisted copies gUSDC')
  await search.press('Enter')
  await expect(page.getByText('This is not the listed gUSDC.')).toBeVisible()
  await expect(field(page, 'Token')).toBeFocused()
  await inspect(page, 'picker-copy')

  await field(page, 'Token').click()
  await page.getByRole('link', { name: 'Edit the list (operators)' }).click()
  await field(page, 'Admin key').fill('wrong')
  await button(page, 'List a token').click()
  await field(page, 'Token address').fill(euro)
  await field(page, 'Category').fill('Stablecoin')
  await field(page, 'Order').fill('15')
  await field(page, 'Icon file').setInputFiles({
    name: 'icon.png',
    mimeType: 'image/png',
    buffer: Buffer.from(SCRIPTED_ICON),
  })
  await button(page, 'Save').click()
  await expect(page.getByRole('alert')).toContainText('not the admin key')
  await inspect(page, 'admin-form')
  await field(page, 'Admin key').fill('open sesame ')
  await button(page, 'Save').click()
  await button(page, 'Edit gWETH').click()
  await field(page, 'Offer it in the token picker').uncheck()
  await button(page, 'Save').click()
  await button(page, 'Edit gLABS').click()
  // The fixture fails the test if this is ever fetched.
  await field(page, 'Or an icon’s URL').fill('https://icons.invalid/labs.png')
  await button(page, 'Save').click()
  await expect(page.getByText('gLABS is saved.')).toBeVisible()
  await inspect(page, 'admin')

  await go(page, '/commit')
  await field(page, 'Token').click()
  await expect(offered).toHaveText(['GHOST', 'gLABS', 'gEUR', 'gUSDC', 'gVIRTUAL', 'gUSDС'])
  await expect(page.getByRole('dialog').locator('img')).toHaveCount(3)
  await expect(page.getByText('Euro <i>Coin</i> · Stablecoin')).toBeVisible()

  const { registryUrl } = devnet.deployment.relayerConfig
  const direct = await browser.newPage()
  await direct.goto(registryUrl + (await (await fetch(`${registryUrl}/tokens/${euro}`)).json()).icon)
  expect([await direct.locator('circle').count(), await direct.locator('#ran').count()]).toEqual([1, 0])
  await direct.close()
})
