import { toFunctionSelector } from 'viem'
import { button, connectPracticeWallet, field } from './steps.ts'

/** Fills in gOWN with a first supply of 100, and goes to its review. */
export async function reviewLaunch(page, connect = connectPracticeWallet) {
  await page.goto('/#/deploy')
  await field(page, 'Name').fill('Own')
  await field(page, 'Symbol').fill('gOWN')
  await field(page, 'First supply').fill('100')
  await button(page, 'Choose an address').click()
  await connect(page)
  await button(page, 'Review').click()
}

/** Follows a finished launch's link, and returns the token's address. */
export async function openTokenPage(page) {
  await page.getByRole('link', { name: 'Open its page' }).click()
  return tokenOnPage(page)
}

export async function tokenOnPage(page) {
  await page.waitForURL(/#\/token\/0x/)
  return page.url().match(/0x\w+/)[0]
}

/** Deploys gOWN from the practice wallet, mints 100, opens its page, and returns its address. */
export async function launchToken(page) {
  await reviewLaunch(page)
  await button(page, 'Deploy token').click()
  return openTokenPage(page)
}

const SELECTORS = { enable: toFunctionSelector('enableGhost()'), mint: toFunctionSelector('mint(address,uint256)') }

/** Has the node refuse to estimate one step, so that a launch stops before it. Returns what ends that. */
export async function stopBefore(page, step) {
  const refuse = (route) =>
    route.request().postData().includes(`"data":"${SELECTORS[step]}`) ? route.abort() : route.fallback()
  await page.route('**/rpc', refuse)
  return () => page.unroute('**/rpc', refuse)
}
