import { expect } from '@playwright/test'
import { test } from './support/fixtures.ts'
import { button, chooseToken, field, fundedAccount, go, inspect } from './support/steps.ts'

test.use({ locale: 'de-DE' })

test('in German, 1.500 is asked about, and the app’s own amounts read back', async ({ page }) => {
  await fundedAccount(page, '1,2340')
  const echo = page.getByText(/^Read as /).first()

  for (const [route, label] of [
    ['commit', 'Amount'],
    ['receive', 'Amount (optional)'],
    ['deploy', 'First supply'],
    ['send', 'Amount'],
  ]) {
    await go(page, `/${route}`)
    await expect(page.locator('main h1')).toHaveText(new RegExp(route, 'i'))
    if (route === 'receive') await page.getByRole('tab', { name: 'Request a payment' }).click()
    await field(page, label).fill('1.500')
    await field(page, label).blur()
    await expect(page.getByRole('alert')).toHaveText('Does “1.500” mean 1500 or 1.5? Type the one you mean.')
    await expect(echo).toBeHidden()
    if (route === 'commit') await inspect(page, 'amount-ambiguous')
    await field(page, label).fill('1.500,25')
    await expect(echo).toContainText('Read as 1500,25 ')
  }

  await chooseToken(page, 'gUSDC')
  const [shown] = /[\d,]+/.exec(await page.getByText(/^Available: /).textContent())
  await field(page, 'Amount').fill(shown)
  await expect(echo).toHaveText('Read as 1,2340 gUSDC')
  await field(page, 'Amount').clear()
  await button(page, 'Max').click()
  await expect(echo).toHaveText('Read as 1,2340 gUSDC')
  await expect(page.getByRole('alert')).toBeHidden()
})
