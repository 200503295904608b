import { expect } from '@playwright/test'
import { test } from './support/fixtures.ts'
import { fundedAccount, go, inspect } from './support/steps.ts'

const QUIET_MILLISECONDS = 7000

test('a transfer shows as confirming until it is deep enough, and a hidden tab asks the node nothing', async ({
  page,
  devnet,
}) => {
  const chainConfig = { ...devnet.deployment.chainConfig, confirmations: 2 }
  await page.route('**/deployment.json', (route) => route.fulfill({ json: { ...devnet.deployment, chainConfig } }))
  await fundedAccount(page, '20')
  await go(page, '/activity')
  const row = page.getByRole('list', { name: 'Activity' }).getByRole('listitem')
  await expect(row).toContainText('confirming')
  await row.locator('summary').click()
  await inspect(page, 'activity-confirming')

  const setHidden = (hidden) =>
    page.evaluate((hidden) => {
      const state = { hidden, visibilityState: hidden ? 'hidden' : 'visible' }
      for (const [name, value] of Object.entries(state))
        Object.defineProperty(document, name, { value, configurable: true })
      document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))
    }, hidden)
  let askedAt = Date.now()
  page.context().on('request', () => {
    askedAt = Date.now()
  })
  await setHidden(true)
  await expect.poll(() => Date.now() - askedAt).toBeGreaterThan(QUIET_MILLISECONDS)

  await devnet.client.mine({ blocks: 2 })
  await setHidden(false)
  await expect(row).not.toContainText('confirming')
})
