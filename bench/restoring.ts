import type { Page } from '@playwright/test'
import { formatUnits } from 'viem'
import { randomBytes } from '../src/protocol/bytes.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { encodePhrase } from '../src/protocol/phrase.ts'
import { type Deployment, RELAYER_ENDPOINTS, SERVICE_TIMEOUT } from '../src/sdk/config/deployment.ts'
import { sleep } from '../src/sdk/core/async.ts'
import { inBrowser, serveSite, withPeakMemory } from './browser.ts'
import { startServedPool } from './served-pool.ts'
import { HELD } from './synthetic-pool.ts'

const SIZES = [10_000, 100_000] as const
const PASSWORD = 'correct horse'

const field = (page: Page, name: string) => page.getByLabel(name, { exact: true })

/** The ledger is first stored once its tree is hashed and the root checked. */
const IS_LEDGER_STORED = `new Promise((resolve) => {
  indexedDB.open('ghostlight-cache').onsuccess = ({ target: { result: database } }) => {
    database.transaction('values').objectStore('values').getAllKeys().onsuccess = ({ target: { result } }) =>
      resolve(result.some((key) => key.endsWith('ledger-v1/head')))
    database.close()
  }
})`

export async function fillRestoreForm(page: Page, url: string, phrase: string) {
  await page.goto(url)
  await page.getByRole('link', { name: 'Restore from words' }).click()
  await field(page, 'Twelve words').fill(phrase)
  await field(page, 'New password').fill(PASSWORD)
}

export async function restoreUntilBalance(page: Page, token: RegExp, balance: string) {
  await page.getByRole('button', { name: 'Restore account' }).click()
  await page.getByRole('row', { name: token }).getByRole('cell', { name: balance, exact: true }).waitFor()
}

/** Through the app's own form, from the click on Restore. */
const restore = (url: string, phrase: string) =>
  inBrowser(async (page) => {
    let snapshotAskedAt = Number.POSITIVE_INFINITY
    page.context().on('request', (request) => {
      if (request.url().endsWith('/api/snapshot')) snapshotAskedAt = Math.min(snapshotAskedAt, performance.now())
    })
    await fillRestoreForm(page, url, phrase)
    // Whatever the app reads ahead while the form is filled in counts too.
    const started = Math.min(performance.now(), snapshotAskedAt)
    const { result, ...memory } = await withPeakMemory(page, async () => {
      await restoreUntilBalance(page, /^gUSDC /, formatUnits(BigInt(HELD.notes) * HELD.each, 6))
      const shown = performance.now() - started
      if (snapshotAskedAt === Number.POSITIVE_INFINITY) throw new Error('The snapshot was not used.')
      while (!(await page.evaluate(IS_LEDGER_STORED))) await sleep(100)
      return { shown, canSpend: performance.now() - started }
    })
    return { ...result, ...memory }
  })

export async function measureRestoring(real: Deployment, folder: string, benchUrl: string, runs: number) {
  const entropy = randomBytes(16)
  const served = []
  for (const size of SIZES) {
    const pool = await startServedPool(real, size, folder, await deriveKeys(entropy))
    const relayerConfig = { baseUrl: pool.url, endpoints: RELAYER_ENDPOINTS, timeout: SERVICE_TIMEOUT }
    served.push({ pool, site: await serveSite('dist/app', { ...pool.deployment, relayerConfig }) })
  }
  const [smallUrl, largeUrl] = served.map(({ site }) => site.url) as [string, string]
  try {
    const rows = []
    for (let run = 0; run < runs; run++) {
      const floor = await inBrowser(async (page) => {
        await page.goto(benchUrl)
        return (await page.evaluate((count) => window.bench.exchangeKeys(count), SIZES[1])).milliseconds
      })
      const [small, large] = [
        await restore(smallUrl, encodePhrase(entropy)),
        await restore(largeUrl, encodePhrase(entropy)),
      ]
      rows.push({
        restoreVsFloor: large.shown / floor,
        restoreGrowth: large.shown / small.shown,
        restoreMs: large.shown,
        floorMs: floor,
        canSpendMs: large.canSpend,
        restorePeakMB: large.own,
        restoreResidentMB: large.resident,
      })
    }
    return rows
  } finally {
    for (const { pool, site } of served) {
      site.close()
      await pool.stop()
    }
  }
}
