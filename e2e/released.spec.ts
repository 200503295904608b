// Today's app on the released devnet, with the browser storage and the links that release 1 made.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { shiftClock } from '../test/released/clock.mjs'
import {
  AT_ONCE,
  facts,
  fixture,
  links,
  MONTHS_LATER,
  readJson,
  startReleasedDevnet,
  travelTo,
  unpack,
} from '../test/released/release.ts'
import { test as base } from './support/fixtures.ts'
import {
  button,
  complete,
  confirm,
  expectPrivate,
  field,
  go,
  heading,
  newAddress,
  restoreAccount,
  unlock,
} from './support/steps.ts'

const test = base.extend({
  secondsAfterFreeze: [AT_ONCE, { option: true }],

  async devnet({ secondsAfterFreeze }, use) {
    const data = unpack('devnet', mkdtempSync(join(tmpdir(), 'ghostlight-e2e-')))
    const { shift, restore } = travelTo(secondsAfterFreeze)
    const devnet = await startReleasedDevnet(data, 'dist/app')
    await use({ ...devnet, shift })
    await devnet.stop()
    restore()
    rmSync(data, { recursive: true })
  },

  async page({ newBrowser, devnet }, use) {
    const page = await newBrowser()
    await page.addInitScript(shiftClock, devnet.shift)
    await use(page)
  },
})

/** Runs in the page. The fixture names the two proving files, and they are filled in from the site. */
async function fillStorage({ localStorage: items, indexedDB: databases }) {
  Object.assign(localStorage, items)
  const files = {}
  for (const name of ['spend.zkey', 'spend.wasm']) {
    const bytes = new Uint8Array(await (await fetch(`/zk/${name}`)).arrayBuffer())
    const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes))
    files[`zk-v1/0x${Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')}`] = bytes
  }
  const decode = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))
  for (const [name, { version, stores }] of Object.entries(databases)) {
    const opening = indexedDB.open(name, version)
    opening.onupgradeneeded = () => {
      for (const [storeName, values] of Object.entries(stores)) {
        const store = opening.result.createObjectStore(storeName)
        for (const [key, value] of Object.entries(values)) store.put(files[key] ?? decode(value), key)
      }
    }
    await new Promise((onsuccess, onerror) => Object.assign(opening, { onsuccess, onerror }))
    opening.result.close()
  }
}

const openLink = (page, name) => page.goto(`/${new URL(links[name]).hash}`)
const ruled = (page) => page.getByRole('list', { name: 'Under a rule' })

test.describe(() => {
  test.use({ secondsAfterFreeze: MONTHS_LATER })

  test('a browser keeps its account, settings and drafts, and finishes its transfers', async ({ page, devnet }) => {
    const { carol, recipients, ownRelayer } = facts
    await page.goto('/icon.svg')
    await page.evaluate(fillStorage, readJson(fixture('browser.json')))
    // Carol's own relayer has another port now. With no snapshot or proving files to load, she needs her caches.
    const { baseUrl } = devnet.deployment.relayerConfig
    await page.context().route(`${ownRelayer}/**`, async (route) => {
      await route.fulfill({ response: await route.fetch({ url: route.request().url().replace(ownRelayer, baseUrl) }) })
    })
    const downloads = []
    page.context().on('request', (request) => /\/zk\/|snapshot/.test(request.url()) && downloads.push(request.url()))

    await page.goto('/')
    await unlock(page, facts.password)
    await expectPrivate(page, 'gUSDC', '100')
    await expect(page.getByRole('row', { name: /^gDAI / })).toBeVisible()
    await expect(ruled(page)).toContainText('23 gUSDC')
    await page.getByRole('link', { name: 'Continue or give up' }).click()
    await button(page, 'Continue').click()
    await complete(page)
    expect(await devnet.held(recipients.browser)).toBe(30_000_000n)
    await page.getByRole('link', { name: 'Done' }).click()
    await go(page, '/reveal')
    await field(page, 'Amount').fill('1')
    await field(page, 'Recipient').fill(newAddress())
    await button(page, 'Review').click()
    await expect(field(page, 'Relayer’s web address')).toHaveValue(ownRelayer)

    await go(page, '/bridge')
    await expect(page.getByText('It has arrived in your wallet')).toBeVisible()
    await confirm(page)
    await complete(page)
    // The faucet gave her 1,000 on each chain. She committed 123 before, and now the 17 that she bridged.
    expect([await devnet.heldAbroad(carol.wallet), await devnet.held(carol.wallet)]).toEqual([
      983_000_000n,
      877_000_000n,
    ])

    await go(page, '/deploy')
    await expect(field(page, 'Name')).toHaveValue('Draft Dollar')
    await expect(field(page, 'Decimals')).toHaveValue('6')
    expect(downloads).toEqual([])
  })

  test('an heir’s link pays out, and money under a time lock comes free', async ({ page, devnet }) => {
    async function revealAll() {
      const recipient = newAddress()
      await button(page, 'Max').click()
      await field(page, 'Recipient').fill(recipient)
      await button(page, 'Review').click()
      await confirm(page)
      await complete(page)
      // The relayer's fee is far below a cent.
      return Math.round(Number(await devnet.held(recipient)) / 10_000) / 100
    }
    await openLink(page, 'heir')
    await button(page, 'Reveal it').click()
    expect(await revealAll()).toBe(23)

    await go(page, '/')
    await restoreAccount(page, facts.alice.phrase)
    await ruled(page).getByRole('button', { name: 'Reveal' }).click()
    expect(await revealAll()).toBe(21)
  })
})

test('each link opens with what it was made for', async ({ page }) => {
  await openLink(page, 'approval')
  await expect(page.getByText('9 gUSDC')).toBeVisible()
  await expect(page.getByText(facts.recipients.approved)).toBeVisible()
  await openLink(page, 'ticket')
  await expect(page.getByText('Release gala').first()).toBeVisible()
  await expect(button(page, 'Use')).toBeEnabled()
  await openLink(page, 'item')
  await expect(button(page, 'Reveal')).toBeEnabled()
  await openLink(page, 'heir')
  await expect(heading(page, 'This is not open yet')).toBeVisible()

  await openLink(page, 'gift')
  await expect(page.getByText('This link holds 8 gUSDC')).toBeVisible()
  await restoreAccount(page, facts.carol.phrase)
  await confirm(page)
  await complete(page)
  await openLink(page, 'show')
  await expect(page.getByText('Release club').first()).toBeVisible()
  await expect(button(page, 'Show it to this site')).toBeEnabled()
  await openLink(page, 'payment')
  await expect(field(page, 'Amount')).toHaveValue('4.5')
  await expect(field(page, 'Recipient')).toHaveValue(facts.bob.address)
})
