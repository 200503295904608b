import { expect } from '@playwright/test'
import { test } from './support/fixtures.ts'
import {
  button,
  complete,
  confirm,
  connectPracticeWallet,
  createAccount,
  expectPrivate,
  field,
  fundedAccount,
  inspect,
  newAddress,
  review,
} from './support/steps.ts'

const asPage = (route) => route.fulfill({ contentType: 'text/html', body: '<!doctype html><p>Not found' })

test('a script that fails, or settings that do not fit, stop the start with the cause and keep the form', async ({
  page,
  devnet,
}) => {
  await page.goto('/#/deploy')
  await field(page, 'Name').fill('Kept')
  await page.route('**/assets/app-*.js', asPage, { times: 1 })
  await page.reload()
  await expect(page.getByRole('alert')).toContainText('could not be loaded')

  const json = structuredClone(devnet.deployment)
  json.tokenConfigs.gUSDC.tokenIdHash = '1'
  await page.route('**/deployment.json', (route) => route.fulfill({ json }), { times: 1 })
  await button(page, 'Try again').click()
  await expect(page.getByRole('alert')).toContainText('tokenIdHash of gUSDC')
  await inspect(page, 'cannot-start')
  await button(page, 'Try again').click()
  await expect(field(page, 'Name')).toHaveValue('Kept')
})

test('a key or a worker that comes back as a page gives a message and a retry', async ({ page }) => {
  await page.context().route('**/spend.zkey', asPage)
  await fundedAccount(page)
  await review(page, 'commit', 'gUSDC', '5')
  await confirm(page)
  await expect(page.getByText(/proving key could not be loaded.*has not left your wallet/)).toBeVisible()
  await page.context().unroute('**/spend.zkey')
  await button(page, 'Continue').click()
  await complete(page)
  await expect(page.getByRole('alert')).toHaveCount(0)

  await page.context().route('**/assets/prover-*.js', asPage, { times: 1 })
  await review(page, 'reveal', 'gUSDC', '2', newAddress())
  await confirm(page)
  await expect(page.getByRole('alert')).toContainText('prover could not be loaded')
  await button(page, 'Continue').click()
  await complete(page)
})

test('with storage full, money still moves and the app says what is not kept', async ({ page }) => {
  await page.addInitScript(() => {
    const full = () => {
      throw new DOMException('full', 'QuotaExceededError')
    }
    Storage.prototype.setItem = full
    IDBObjectStore.prototype.put = full
  })
  await page.goto('/#/commit')
  await createAccount(page)
  await connectPracticeWallet(page)
  await review(page, 'commit', 'gUSDC', '5')
  await confirm(page)
  await complete(page)
  await expect(page.getByText('storage is full or blocked')).toBeVisible()
  await expectPrivate(page, 'gUSDC', '5')
})
