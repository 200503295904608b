// What a newcomer meets, and the Send screen.
import { expect } from '@playwright/test'
import { QRCodeSVG } from 'qrcode.react'
import { createElement } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { measureFirstPage } from '../bench/first-page.ts'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { test } from './support/fixtures.ts'
import {
  balanceOf,
  button,
  choosePassword,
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
  plugInPasskey,
  review,
  saved,
  shownWords,
  unlock,
} from './support/steps.ts'

const payee = encodePrivateAddress(await deriveKeys(new Uint8Array(16).fill(3)))

/** Runs in the page. Notes each click, and each screen: a title with its wizard's step. Progress ends in its result. */
function countJourney() {
  window.journey = { clicks: 0, screens: [] }
  addEventListener('click', () => window.journey.clicks++, true)
  new MutationObserver(() => {
    const { screens } = window.journey
    const [title, step] = ['main h1', '[aria-current=step]'].map((part) => document.querySelector(part)?.textContent)
    const isDrawn = !document.querySelector('.skeleton, .boot') && document.querySelector('main .button')
    const screen = [title, step].filter(Boolean).join(': ')
    if (title && isDrawn && screens.at(-1) !== screen) screens.push(screen)
  }).observe(document, { childList: true, subtree: true, attributes: true, characterData: true })
}

/** Runs in the page. Gives it a camera that films this PNG. */
async function filmPicture(bytes) {
  const picture = await createImageBitmap(new Blob([new Uint8Array(bytes)]))
  const canvas = Object.assign(document.createElement('canvas'), { width: picture.width, height: picture.height })
  setInterval(() => canvas.getContext('2d').drawImage(picture, 0, 0), 100)
  window.film = canvas.captureStream()
  navigator.mediaDevices.getUserMedia = async () => window.film
}

test.describe(() => {
  // The devnet's own fees, as a newcomer meets them.
  test.use({ services: {} })

  test('a first private payment takes at most 8 screens and 10 clicks, with no password', async ({
    page,
    devnet,
    newBrowser,
  }) => {
    await plugInPasskey(page)
    await page.addInitScript(countJourney)
    await page.goto(devnet.appUrl)
    await inspect(page, 'welcome')
    await page.getByRole('link', { name: 'Get started' }).click()
    await expect(page.getByText('No password needed')).toBeVisible()
    await inspect(page, 'setup-passkey')
    await button(page, 'Create account').click()
    await confirmWords(page, await shownWords(page))
    await expect(page.getByText('Nothing yet')).toBeVisible()
    await inspect(page, 'home-empty')
    await page.getByRole('navigation').getByRole('link', { name: 'Send' }).click()
    await expect(page).toHaveTitle('Send · Ghostlight')
    await field(page, 'Recipient').fill(payee)
    await expect(page.getByText('Private payment')).toBeVisible()
    await field(page, 'Amount').fill('25')
    await connectPracticeWallet(page)
    await expect(field(page, 'Amount to commit')).toHaveValue('26')
    await inspect(page, 'send-short')
    await button(page, 'Commit first').click()
    await button(page, 'Confirm commit').click()
    await expect(fact(page, 'To')).toHaveText(payee)
    await expect(page.getByRole('region', { name: 'Privacy' })).toContainText('could probably guess that you sent it')
    await inspect(page, 'pay-review')
    await button(page, 'Confirm payment').click()
    await expect(heading(page, 'Payment complete')).toBeFocused()
    await expect(fact(page, 'Private balance now')).toHaveText(/^0\.9\d+ GHOST$/)
    await expect(fact(page, 'Transaction')).toContainText('0x')
    const [balance] = (await fact(page, 'Private balance now').textContent()).split(' ')
    await inspect(page, 'pay-done')
    const { clicks, screens } = await page.evaluate(() => window.journey)
    console.log(`${clicks} clicks, ${screens.length} screens: ${screens.join(' → ')}`)
    expect(clicks).toBeLessThanOrEqual(10)
    expect(screens.length).toBeLessThanOrEqual(8)

    await page.reload()
    await expect(field(page, 'Password')).toBeHidden()
    await button(page, 'Use passkey').click()
    await button(page, 'Add to contacts').click()
    await field(page, 'Name').fill('W'.repeat(64))
    await button(page, 'Save contact').click()
    await expect(fact(page, 'To')).toHaveText(/^W{64}ghost1/)
    for (const route of ['contacts', 'more', 'activity']) {
      await go(page, `/${route}`)
      await expect(page.getByText(route === 'more' ? 'Pay people' : 'W'.repeat(64))).toBeVisible()
      await inspect(page, route === 'activity' ? 'activity-named' : route)
    }

    await go(page, '/send')
    await field(page, 'Recipient').fill('ww')
    await page.keyboard.press('Enter')
    await expect(page.getByRole('combobox')).toHaveValue(payee)
    await field(page, 'Amount').fill('5')
    await button(page, 'Commit first').click()
    await expect(button(page, 'Confirm commit')).toBeVisible()
    await inspect(page, 'commit-first')
    await page.goBack()
    await expect(button(page, 'Commit first')).toBeVisible()

    // The whole balance leaves nothing for the fee.
    await field(page, 'Amount').fill(balance)
    await button(page, 'Review').click()
    await page.getByRole('button', { name: /^Send 0\.9\d+ GHOST instead$/ }).click()
    await expect(button(page, 'Confirm payment')).toBeEnabled()
    await go(page, '/pay?to=ghost1broken&amount=5')
    await expect(page.getByRole('alert')).toContainText('cut short')
    await expect(field(page, 'Recipient')).toHaveValue('')

    await page.context().setOffline(true)
    await go(page, '/receive')
    await expect(page.getByText('This page opens when the connection is back')).toBeVisible()
    await page.context().setOffline(false)
    await expect(field(page, 'private address')).toBeVisible()

    await page.getByRole('button', { name: 'Account 1' }).click()
    await page.getByRole('menuitem', { name: 'Settings' }).click()
    await button(page, 'Use passkey').click()
    await expect(button(page, 'Remove the passkey')).toBeHidden()
    const withPasskeyOnly = await saved(page, 'Save an encrypted backup')
    await choosePassword(page)
    await button(page, 'Add a password').click()
    await button(page, 'Remove the passkey').click()
    const withPassword = await saved(page, 'Save an encrypted backup')

    // The passkey does not work at 127.0.0.1, so there the second backup must bring its password.
    const elsewhere = await newBrowser()
    const open = (text) =>
      field(elsewhere, 'Backup file').setInputFiles({
        name: 'a.json',
        mimeType: 'application/json',
        buffer: Buffer.from(text),
      })
    await elsewhere.goto('/#/setup?way=file')
    await open(withPasskeyOnly)
    await button(elsewhere, 'Add or restore an account').click()
    await open(withPassword)
    await unlock(elsewhere)
    await expectPrivate(elsewhere, 'GHOST', balance)
  })
})

test('the first page is under 200 kB, and a passkey without a key falls back to a password', async ({
  page,
  devnet,
}) => {
  const [{ firstPageKB }] = await measureFirstPage(devnet.url, 1)
  console.log(`First page: ${firstPageKB} kB`)
  expect(firstPageKB).toBeLessThan(200)

  await plugInPasskey(page, { hasPrf: false })
  await page.goto(`${devnet.appUrl}/#/setup`)
  await button(page, 'Create account').click()
  await expect(page.getByRole('alert')).toContainText('Use a password instead')
  await expect(field(page, 'New password')).toBeVisible()
  expect(await page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes('/account/')))).toEqual([])
})

test('Send reads a QR code and works by keyboard, Back moves between steps, and it goes on after being offline', async ({
  page,
  devnet,
}) => {
  const usdc = devnet.deployment.tokenConfigs.gUSDC.address
  const to = newAddress()
  await fundedAccount(page, '100')
  await go(page, '/send')
  const uri = `ethereum:${usdc}@5446/transfer?address=${to}&uint256=1.25e7`
  await field(page, 'Recipient').fill(uri.replace('@5446', '@1'))
  await button(page, 'Review').click()
  await expect(page.getByRole('alert').first()).toContainText('on chain 1,')

  const canvas = await page.context().newPage()
  await canvas.setContent(renderToStaticMarkup(createElement(QRCodeSVG, { value: uri, size: 400, marginSize: 4 })))
  const buffer = await canvas.locator('svg').screenshot()
  await canvas.close()
  await button(page, 'Scan a QR code').click()
  await expect(page.getByText('The camera is missing')).toBeVisible()
  await inspect(page, 'scan')
  await field(page, 'A picture of the code').setInputFiles({ name: 'code.png', mimeType: 'image/png', buffer })
  await expect(field(page, 'Recipient')).toHaveValue(to)
  await expect(field(page, 'Amount')).toHaveValue('12.5')
  await expect(page.getByText('Public reveal')).toBeVisible()
  await field(page, 'Recipient').clear()
  await page.evaluate(filmPicture, [...buffer])
  await button(page, 'Scan a QR code').click()
  await expect(field(page, 'Recipient')).toHaveValue(to)
  await expect.poll(() => page.evaluate(() => window.film.active)).toBe(false)

  await field(page, 'Token').press('ArrowDown')
  await expect(page.getByRole('option').first()).toHaveText(/^gUSDC.*100$/)
  await inspect(page, 'token-picker')
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowUp', 'Enter']) await page.keyboard.press(key)
  await expect(field(page, 'Token')).toBeFocused()
  await expect(field(page, 'Token')).toContainText('gUSDC')
  await inspect(page, 'send')

  await button(page, 'Review').click()
  await expect(page.locator('.step[role=group]')).toBeFocused()
  await page.goBack()
  await expect(field(page, 'Amount')).toHaveValue('12.5')
  await button(page, 'Review').click()
  await expect(field(page, 'My own wallet')).toBeHidden()

  // The relayer gets the spend, and its answer is lost with the connection.
  await page.route(
    '**/api/submit-reveal',
    async (route) => {
      await page.context().setOffline(true)
      await route.fetch()
      await route.abort('internetdisconnected')
    },
    { times: 1 },
  )
  await confirm(page)
  await expect(heading(page, 'Reveal not finished')).toBeVisible()
  await expect(page.locator('.notice')).toHaveText([/connection is lost.*may have arrived.*goes on by itself/])
  await inspect(page, 'offline')
  await page.context().setOffline(false)
  await complete(page)
  await button(page, 'Make another').click()

  // Now nothing has left, and the page sends it when it can.
  await button(page, 'Contacts and recent recipients').click()
  await page.getByRole('option', { name: to.slice(0, 8) }).click()
  await field(page, 'Amount').fill('7')
  await button(page, 'Review').click()
  await expect(button(page, 'Confirm reveal')).toBeEnabled()
  await page.route(
    '**/api/fee?*',
    (route) =>
      page
        .context()
        .setOffline(true)
        .then(() => route.abort()),
    { times: 1 },
  )
  await confirm(page)
  await expect(page.locator('.notice')).toHaveText([/connection is lost.*has not left.*goes on by itself/])
  await page.context().setOffline(false)
  await complete(page)
  expect(await balanceOf(devnet, usdc, to)).toBe(19_500_000n)

  // Neither finished wizard left a step behind.
  await page.goBack()
  await expect(heading(page, 'Home')).toBeVisible()
  await expectPrivate(page, 'gUSDC', '80.5')
})

test('a gift is claimed straight to an address, with no account and no wallet', async ({
  page,
  devnet,
  newBrowser,
}) => {
  await fundedAccount(page, '10')
  await review(page, 'gift', 'gUSDC', '7')
  await confirm(page)
  const link = await field(page, 'gift link').textContent()
  await page.evaluate(() =>
    Object.assign(navigator, { share: async (data) => Object.assign(window, { shared: data }) }),
  )
  await button(page, 'Share').click()
  expect(await page.evaluate(() => window.shared)).toEqual({ url: link })

  const [claimer, to] = [await newBrowser(), newAddress()]
  await claimer.goto(link)
  await claimer.getByRole('tab', { name: 'To a wallet address' }).click()
  await field(claimer, 'Recipient').fill(to)
  await inspect(claimer, 'claim-public')
  await button(claimer, 'Review').click()
  await expect(fact(claimer, 'Becomes public')).toContainText('The gift’s sender can see where it went')
  await confirm(claimer)
  await expect(claimer.getByRole('tablist')).toBeHidden()
  await complete(claimer)
  await claimer.reload()
  await complete(claimer)
  expect(await balanceOf(devnet, devnet.deployment.tokenConfigs.gUSDC.address, to)).toBe(7_000_000n)
  await go(page, '/')
  await expect(page.getByText('Gift, claimed')).toBeVisible()
})
