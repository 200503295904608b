import { expect } from '@playwright/test'
import { serveSite } from '../bench/browser.ts'
import { HELD, startSyntheticPool } from '../bench/synthetic-pool.ts'
import { randomBytes } from '../src/protocol/bytes.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { encodePhrase } from '../src/protocol/phrase.ts'
import { test } from './support/fixtures.ts'
import {
  button,
  choosePassword,
  complete,
  confirm,
  connectPracticeWallet,
  createAccount,
  expectPrivate,
  field,
  fundedAccount,
  inspect,
  newAddress,
  restoreAccount,
  review,
  transfer,
} from './support/steps.ts'

const PROVER = '**/assets/prover-*.js'
const asPage = (route) => route.fulfill({ contentType: 'text/html', body: '<!doctype html><p>Not found' })
const startingWith = (code) => async (route) => {
  const response = await route.fetch()
  await route.fulfill({ response, body: `${code};${await response.text()}` })
}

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

  await page.context().route(PROVER, asPage)
  await review(page, 'reveal', 'gUSDC', '2', newAddress())
  await confirm(page)
  await expect(page.getByRole('alert')).toContainText('prover could not be loaded')
  await page.context().unroute(PROVER)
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

test('a browser that is too old is told so, whether it lacks a function, a syntax or X25519', async ({
  newBrowser,
}) => {
  const [noFunction, noSyntax, noCurve] = [await newBrowser(), await newBrowser(), await newBrowser()]
  await noFunction.addInitScript(() => delete Array.prototype.toSorted)
  await noFunction.goto('/')
  await expect(noFunction.getByRole('alert')).toContainText('This browser is too old')
  await inspect(noFunction, 'too-old')

  // The script does not run, as in a browser that cannot parse it.
  await noSyntax.route('**/assets/index-*.js', asPage)
  await noSyntax.goto('/')
  await expect(noSyntax.getByText('this browser may be too old')).toBeVisible()
  await inspect(noSyntax, 'not-started')

  await noCurve.addInitScript(() => {
    const { importKey } = SubtleCrypto.prototype
    SubtleCrypto.prototype.importKey = function (format, data, algorithm, ...rest) {
      return importKey.call(this, format, data, algorithm === 'X25519' ? 'unknown' : algorithm, ...rest)
    }
  })
  await noCurve.goto('/#/setup')
  await choosePassword(noCurve)
  await button(noCurve, 'Create account').click()
  await expect(noCurve.getByRole('alert')).toContainText('lacks the X25519 encryption')
})

test('without WebAssembly, a reveal says what to turn on', async ({ page }) => {
  await page.addInitScript(() => delete globalThis.WebAssembly)
  await page.context().route('**/assets/{prover,scanner}-*.js', startingWith('delete globalThis.WebAssembly'))
  await fundedAccount(page, '5')
  await review(page, 'reveal', 'gUSDC', '2', newAddress())
  await confirm(page)
  await expect(page.getByRole('alert')).toContainText('Proofs need WebAssembly')
})

test('without SIMD, snarkjs makes the proof', async ({ page }) => {
  await page.context().route(PROVER, startingWith('WebAssembly.validate = () => false'))
  const scripts = []
  page.context().on('request', (request) => scripts.push(request.url()))
  await fundedAccount(page, '5')
  await transfer(page, 'reveal', 'gUSDC', '2', newAddress())
  expect(scripts.filter((url) => url.includes('/reference-'))).not.toEqual([])
})

test('a restore shares its memos among the cores, and finds all notes with or without helpers', async ({
  devnet,
  newBrowser,
}) => {
  const entropy = randomBytes(16)
  const pool = await startSyntheticPool(
    { ...devnet.deployment, relayerConfig: undefined },
    1200,
    await deriveKeys(entropy),
  )
  for (const helpersLoad of [true, false]) {
    const page = await newBrowser()
    let helpers = 0
    const site = await serveSite('dist/app', pool.deployment, (context, next) => {
      if (!context.req.path.includes('/trial-decrypt-')) return next()
      helpers++
      // Otherwise the helpers could share one request.
      context.header('Cache-Control', 'no-store')
      return helpersLoad ? next() : context.html('Not found')
    })
    await page.goto(site.url)
    await restoreAccount(page, encodePhrase(entropy))
    await expectPrivate(page, 'gUSDC', String(HELD.notes))
    await expect.poll(() => helpers).toBe(Math.min(8, await page.evaluate(() => navigator.hardwareConcurrency)))
    site.close()
  }
  pool.close()
})
