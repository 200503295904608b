import { button, connectPracticeWallet, field } from './steps.ts'

/** Deploys gOWN from the practice wallet, mints 100, and opens its page. */
export async function launchToken(page) {
  await page.goto('/#/deploy')
  await field(page, 'Name').fill('Own')
  await field(page, 'Symbol').fill('gOWN')
  await field(page, 'First supply').fill('100')
  await button(page, 'Choose an address').click()
  await connectPracticeWallet(page)
  for (const name of ['Review', 'Continue to deploy', 'Deploy token', 'Enable ghost mode', 'Mint 100 gOWN'])
    await button(page, name).click()
  await page.getByRole('link', { name: 'Open its page' }).click()
}
