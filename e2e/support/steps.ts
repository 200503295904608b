import { readFileSync } from 'node:fs'
import AxeBuilder from '@axe-core/playwright'
import { expect } from '@playwright/test'
import { erc20Abi } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'

export const PASSWORD = 'correct horse'
export const newAddress = () => privateKeyToAddress(generatePrivateKey())
export const button = (page, name) => page.getByRole('button', { name, exact: true })
export const field = (page, name) => page.getByLabel(name, { exact: true })
export const heading = (page, name) => page.getByRole('heading', { name, exact: true })
export const fact = (page, name) =>
  page.locator('.facts > div', { has: page.getByText(name, { exact: true }) }).locator('dd')
export const balanceOf = ({ client }, address, holder) =>
  client.readContract({ abi: erc20Abi, address, functionName: 'balanceOf', args: [holder] })

/** Changes page without a reload, which would lock the account. */
export const go = (page, route) => page.evaluate((hash) => location.assign(hash), `#${route}`)

const LOOKS = [
  [360, 'dark'],
  [1280, 'light'],
]
/** For looking at by eye. */
const OTHER_LOOKS = [
  [360, 'light'],
  [1280, 'dark'],
]

/** Runs axe at both widths and in both themes, checks that nothing overflows, and keeps screenshots. */
export async function inspect(page, name) {
  for (const [width, colorScheme] of process.env.ALL_SCREENS ? [...OTHER_LOOKS, ...LOOKS] : LOOKS) {
    await page.setViewportSize({ width, height: 800 })
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    // Every rule still runs, but axe does not describe each element that passes.
    const { violations } = await new AxeBuilder({ page })
      .options({ resultTypes: ['violations'] })
      .setLegacyMode()
      .analyze()
    const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact))
    expect(serious.map(({ id, nodes }) => `${name}: ${id} ${nodes[0].html}`)).toEqual([])
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width)
    await page.screenshot({ path: `.cache/screens/${name}-${width}-${colorScheme}.png`, fullPage: true })
  }
}

/** A link on the welcome, and a button on the set-up screen. */
export const chooseWay = (page, name) => page.getByText(name, { exact: true }).click()

export const choosePassword = (page, password = PASSWORD) => field(page, 'New password').fill(password)

export async function shownWords(page) {
  const items = page.getByRole('list', { name: 'Your twelve words' }).getByRole('listitem')
  await expect(items).toHaveCount(12)
  return items.allTextContents()
}

export async function confirmWords(page, words) {
  await button(page, 'I have written them down').click()
  const labels = page.getByText(/^Word \d+$/)
  await labels.first().waitFor()
  for (const label of await labels.allTextContents()) await field(page, label).fill(words[Number(label.slice(5)) - 1])
  await button(page, 'Confirm').click()
}

export async function createAccount(page) {
  await choosePassword(page)
  await button(page, 'Create account').click()
  const words = await shownWords(page)
  await confirmWords(page, words)
  return words
}

export async function restoreAccount(page, phrase) {
  await chooseWay(page, 'Restore from words')
  await field(page, 'Twelve words').fill(phrase)
  await choosePassword(page)
  await button(page, 'Restore account').click()
}

export async function unlock(page, password = PASSWORD) {
  await field(page, 'Password').fill(password)
  await button(page, 'Unlock').click()
}

export async function reloadAndUnlock(page) {
  await page.reload()
  await unlock(page)
}

export const connectPracticeWallet = (page) => button(page, 'Use the practice wallet (devnet only)').click()

export async function chooseToken(page, symbol) {
  await field(page, 'Token').click()
  await page
    .getByRole('dialog')
    .getByRole('option', { name: new RegExp(`^${symbol} `) })
    .click()
}

/** Opens a fold by the start of its title, unless it is open. */
export async function unfold(page, title) {
  await page.locator('summary', { hasText: title }).evaluate((summary) => summary.parentElement.open || summary.click())
}

export async function sendByWallet(page) {
  await unfold(page, 'Advanced')
  await field(page, 'My own wallet').check()
  await field(page, 'Send it from my wallet anyway').check()
}

/** Fills a wizard's form, and goes to its review. */
export async function review(page, kind, symbol, amount, to) {
  await go(page, to ? '/send' : `/${kind}`)
  await expect(page.locator('main h1')).toHaveText(new RegExp(to ? 'Send' : kind, 'i'))
  if (to) await field(page, 'Recipient').fill(to)
  await chooseToken(page, symbol)
  await (amount === 'max' ? button(page, 'Max').click() : field(page, 'Amount').fill(amount))
  await button(page, 'Review').click()
}

export const confirm = (page) => page.getByRole('button', { name: /^Confirm / }).click()
export const complete = (page) => expect(page.getByRole('heading', { name: / complete$/ })).toBeVisible()

export async function transfer(page, ...request) {
  await review(page, ...request)
  await confirm(page)
  await complete(page)
  await page.getByRole('link', { name: 'Done' }).click()
}

/** A new account with the practice wallet, and these amounts of gUSDC committed. Returns its words. */
export async function fundedAccount(page, ...amounts) {
  await page.goto('/#/commit')
  const words = await createAccount(page)
  await connectPracticeWallet(page)
  for (const amount of amounts) await transfer(page, 'commit', 'gUSDC', amount)
  return words
}

export async function expectPrivate(page, symbol, amount) {
  await go(page, '/')
  const cell = page
    .getByRole('row', { name: new RegExp(`^${symbol} `) })
    .getByRole('cell')
    .last()
  await expect(async () => {
    // A long fraction is cut until it is asked for.
    for (const shortened of await cell.getByRole('button', { pressed: false }).all())
      await shortened.click({ timeout: 5000 })
    await expect(cell).toHaveText(amount, { timeout: 1000 })
  }).toPass({ timeout: 30_000 })
}

/** Makes a request on the Receive page, and returns its link. */
export async function requestLink(page, { symbol, amount, reference = '' }) {
  await go(page, '/receive')
  await page.getByRole('tab', { name: 'Request a payment' }).click()
  await chooseToken(page, symbol)
  await field(page, 'Amount (optional)').fill(amount)
  await field(page, 'Reference (optional)').fill(reference)
  await button(page, 'Create a request link').click()
  return field(page, 'request link').textContent()
}

/** Gives the browser a passkey provider. Returns a function that takes it away. */
export async function plugInPasskey(page, { hasPrf = true } = {}) {
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('WebAuthn.enable')
  const authenticator = await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      ctap2Version: 'ctap2_1',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
      hasPrf,
    },
  })
  return async () => {
    await devtools.send('WebAuthn.removeVirtualAuthenticator', authenticator)
    await devtools.detach()
  }
}

/** An empty browser, with the account of these words restored. */
export async function restored(newBrowser, words, route = '/') {
  const page = await newBrowser()
  await page.goto(`/#${route}`)
  await restoreAccount(page, words.join(' '))
  return page
}

/** The text of the file that this button saves. */
export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).first().click()])
  return readFileSync(await download.path(), 'utf8')
}
