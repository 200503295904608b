import { expect } from '@playwright/test'
import { parseEther } from 'viem'
import { test } from './support/fixtures.ts'
import { stopBefore } from './support/issuer.ts'
import {
  balanceOf,
  button,
  choosePassword,
  chooseWay,
  complete,
  confirm,
  confirmWords,
  connectPracticeWallet,
  expectPrivate,
  fact,
  field,
  fundedAccount,
  go,
  heading,
  inspect,
  newAddress,
  restoreAccount,
  review,
  sendByWallet,
  shownWords,
  transfer,
  unfold,
  unlock,
} from './support/steps.ts'

test('deploy a 6-decimal token at a mined address, commit, reveal part, and restore elsewhere', async ({
  page,
  devnet,
  newBrowser,
}) => {
  await page.goto('/#/deploy')
  await field(page, 'Name').fill('  Test <b>Dollar</b> ')
  await field(page, 'Symbol').fill('TUSD')
  await button(page, 'Use gTUSD').click()
  await field(page, 'Decimals').fill('6')
  await field(page, 'First supply').fill('1 000')
  await inspect(page, 'deploy-details')
  await button(page, 'Choose an address').click()
  await connectPracticeWallet(page)

  await field(page, 'Mine a pattern').check()
  await field(page, 'Prefix').fill('ghost')
  await expect(page.getByRole('alert')).toContainText('“g”')
  await field(page, 'Prefix').fill('abcdefabcdefab')
  await expect(page.getByText('would take days')).toBeVisible()
  await button(page, 'Start mining').click()
  await expect(page.getByText(/ a second$/)).toBeVisible()
  await expect(fact(page, 'Best match so far').locator('mark').first()).toHaveText(/^abc/i)
  await inspect(page, 'deploy-mining')
  await button(page, 'Cancel mining').click()
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes('miner')).length).toBe(0)
  await field(page, 'Prefix').fill('bE')
  await field(page, 'Suffix').fill('42')
  await page.getByLabel('Match upper and lower case').check()
  await button(page, 'Start mining').click()
  const mined = page.getByText(/^0xbE[0-9a-fA-F]{36}42$/)
  await expect(mined).toBeVisible()
  await inspect(page, 'deploy-miner')

  await button(page, 'Back').click()
  await field(page, 'Name').fill('Test <b>Dollars</b>')
  await button(page, 'Choose an address').click()
  await expect(page.getByText('no longer applies')).toBeVisible()
  await expect(button(page, 'Review')).toBeHidden()
  await button(page, 'Start mining').click()
  const token = await mined.textContent()
  await button(page, 'Review').click()
  await inspect(page, 'deploy-review')
  const resume = await stopBefore(page, 'enable')
  await button(page, 'Deploy token').dblclick()
  await expect(page.getByRole('alert')).toContainText('The steps that are done stay done.')
  await resume()
  await page.reload()
  await expect(page.getByRole('img', { name: 'Done' })).toHaveCount(1)
  await expect(page.getByText('cannot be undone')).toBeVisible()
  await inspect(page, 'deploy-enable')
  await button(page, 'Continue').dblclick()
  await page.getByRole('link', { name: 'Open its page' }).click()
  await expect(heading(page, 'Test <b>Dollars</b>')).toBeVisible()
  await field(page, 'Amount to mint').fill('0,5')
  await button(page, 'Review mint').dblclick()
  await expect(page.getByText(/^Amount0\.5 gTUSDTo0x\w+Supply afterwards1000\.5 gTUSD$/)).toBeVisible()
  await inspect(page, 'mint-review')
  await button(page, 'Confirm mint').dblclick()
  await expect(page.getByText('Minted 0.5 gTUSD')).toBeVisible()
  await expect(fact(page, 'Public supply')).toHaveText('1000.5 gTUSD')
  await page.getByText('For a site’s operator').click()
  const entry = JSON.parse(`{${await field(page, 'entry').textContent()}}`)
  expect(entry.gTUSD).toMatchObject({ address: token, decimals: 6, isNative: false })
  await inspect(page, 'token')

  await go(page, '/')
  await chooseWay(page, 'Get started')
  await choosePassword(page, 'Password1')
  await button(page, 'Create account').click()
  await expect(page.getByRole('alert')).toContainText('most common passwords')
  await button(page, 'Show password').click()
  await expect(field(page, 'New password')).toHaveAttribute('type', 'text')
  await inspect(page, 'setup-password')
  await choosePassword(page)
  await button(page, 'Create account').dblclick()
  const words = await shownWords(page)
  await page.reload()
  await unlock(page, 'not the password')
  await expect(page.getByRole('alert')).toContainText('not the account’s password')
  await unlock(page)
  expect(await shownWords(page)).toEqual(words)
  await inspect(page, 'words')
  await confirmWords(page, words)

  for (const [amount, message] of [
    ['1,500', '1500 or 1.5'],
    ['1.0000001', 'only 6 decimals'],
    ['0', 'more than zero'],
    ['-1', 'negative'],
    ['1001', 'more than your wallet'],
  ]) {
    await review(page, 'commit', 'gTUSD', amount)
    await expect(page.getByRole('alert')).toContainText(message)
  }
  await inspect(page, 'commit-form')
  await review(page, 'commit', 'gTUSD', '100,5')
  await button(page, 'Confirm commit').dblclick()
  await complete(page)
  await inspect(page, 'commit-done')
  await page.getByRole('link', { name: 'Done' }).click()
  await transfer(page, 'commit', 'gTUSD', '50')

  const recipient = newAddress()
  const vault = devnet.deployment.contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS
  for (const [to, message] of [
    [token, 'token’s own contract'],
    [vault, 'the vault'],
    [`0x${'0'.repeat(40)}`, 'zero address'],
  ]) {
    await review(page, 'reveal', 'gTUSD', '1', to)
    await expect(page.getByRole('alert')).toContainText(message)
  }
  await review(page, 'reveal', 'gTUSD', '120.000001', ` ${recipient.toLowerCase()} `)
  await unfold(page, 'what helps')
  await expect(page.getByText('Each transaction shows how many notes it spends')).toBeVisible()
  await sendByWallet(page)
  await expect(page.getByText('The wallet that sends this has made commits')).toBeVisible()
  await inspect(page, 'reveal-review')
  await confirm(page)
  await complete(page)
  expect(await balanceOf(devnet, token, recipient)).toBe(120_000_001n)
  await expectPrivate(page, 'gTUSD', '30.499999')
  await inspect(page, 'home')

  const empty = await newBrowser()
  await empty.goto('/')
  await restoreAccount(empty, words.map((word, index) => `${index + 1}. ${word.slice(0, 4).toUpperCase()}`).join('\n'))
  await button(empty, 'Show 1 unlisted token').click()
  await button(empty, 'Add').click()
  await expectPrivate(empty, 'gTUSD', '30.499999')
  // Its two notes are one row.
  const row = empty.getByRole('listitem').filter({ hasText: 'Revealed' })
  await button(row, '120… gTUSD').click()
  await expect(row).toContainText('−120.000001 gTUSD')
})

test('the native coin: max leaves gas, and the chain survives a restart but not a reset', async ({ page, devnet }) => {
  await fundedAccount(page)
  await transfer(page, 'commit', 'GHOST', 'max')
  await button(page, 'Get test money (devnet only)').click()
  await expect(page.getByRole('row', { name: /^GHOST / })).toContainText(/100\.\d+…?99\.9/)

  await devnet.restart(false)
  const recipient = newAddress()
  await transfer(page, 'reveal', 'GHOST', '1.5', recipient)
  expect(await devnet.client.getBalance({ address: recipient })).toBe(parseEther('1.5'))
  await expectPrivate(page, 'GHOST', /^98\.4/)

  await devnet.restart(true)
  await button(page, 'Load the new chain').click()
  await unlock(page)
  await expectPrivate(page, 'GHOST', '0')
})
