import { readFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { erc721Abi } from 'viem'
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { randomBytes } from '../src/protocol/bytes.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { encodePhrase } from '../src/protocol/phrase.ts'
import { test } from './support/fixtures.ts'
import {
  button,
  complete,
  confirm,
  connectPracticeWallet,
  field,
  fundedAccount,
  go,
  inspect,
  newAddress,
  restored,
  unlock,
} from './support/steps.ts'

async function newHolder() {
  const entropy = randomBytes(16)
  return { words: encodePhrase(entropy).split(' '), address: encodePrivateAddress(await deriveKeys(entropy)) }
}

/** Reads a picture as a phone's camera would, with a decoder that shares nothing with the app's encoder. */
async function readQrCode(png) {
  const wasmBinary = readFileSync(new URL(import.meta.resolve('zxing-wasm/reader/zxing_reader.wasm')))
  await prepareZXingModule({ overrides: { wasmBinary }, fireImmediately: true })
  return (await readBarcodes(new Uint8Array(png)))[0]?.text
}

async function open(page, name) {
  await go(page, '/more')
  await page.getByRole('link', { name: new RegExp(`^${name}`) }).click()
}

async function revealTo(page, recipient, hiding) {
  await field(page, 'Recipient').fill(recipient)
  await button(page, 'Review').click()
  await expect(page.getByText(hiding)).toBeVisible()
  await field(page, 'Send it from my wallet anyway').check()
  await connectPracticeWallet(page)
  await confirm(page)
  await complete(page)
}

test('the escrow: a unique item to a private address, revealed after a restore', async ({
  page,
  devnet,
  newBrowser,
}) => {
  const holder = await newHolder()
  await fundedAccount(page)
  await go(page, '/more')
  await inspect(page, 'more')
  await open(page, 'Item escrow')
  await expect(page.getByText('You hold no item')).toBeVisible()
  await button(page, 'Commit an item').click()
  await button(page, 'Mint a unique item (devnet only)').click()
  await expect(field(page, 'Item’s id')).toHaveValue('1')
  await field(page, 'A private address').check()
  await field(page, 'Their private address').fill(holder.address.replace(/.{60}/g, '$&\n'))
  await inspect(page, 'escrow-form')
  await button(page, 'Review').click()
  await expect(page.getByText('A unique item identifies its note')).toBeVisible()
  await confirm(page)
  await complete(page)

  const empty = await restored(newBrowser, holder.words, '/escrow')
  await button(empty, 'Reveal').click()
  const recipient = newAddress()
  await revealTo(empty, recipient, 'A unique item identifies its note')
  const owner = await devnet.client.readContract({
    abi: erc721Abi,
    address: devnet.deployment.devnet.demoItems.art,
    functionName: 'ownerOf',
    args: [1n],
  })
  expect(owner).toBe(recipient)
  await button(empty, 'Done').click()
  await expect(empty.getByText('You hold no item')).toBeVisible()
})

test('tickets: numbered, printed and exported, used once, and seen at the door', async ({ page, newBrowser }) => {
  const words = await fundedAccount(page)
  await open(page, 'Tickets')
  await expect(page.getByText('You hold no unused ticket')).toBeVisible()
  await button(page, 'Issue tickets').click()
  await field(page, 'Name').fill(' Summer <b>gala</b> ')
  await field(page, 'Whoever gets a link').check()
  await field(page, 'Number of links').fill('2')
  await button(page, 'Review').click()
  await expect(page.getByText('It hides among 2 tickets of this name')).toBeVisible()
  await inspect(page, 'tickets-review')
  await confirm(page)
  await complete(page)
  await expect(field(page, 'link')).toHaveCount(2)
  const [link, secondLink] = await field(page, 'link').allTextContents()
  await inspect(page, 'tickets-issued')
  // Nothing can close the browser's own dialog, so this notes what it would have printed.
  await page.evaluate(() => {
    window.print = () => Object.assign(window, { printedCodes: document.querySelectorAll('.ticket-sheet svg').length })
  })
  await button(page, 'Print 2 tickets').click()
  await expect.poll(() => page.evaluate(() => window.printedCodes)).toBe(2)
  await page.emulateMedia({ media: 'print', colorScheme: 'dark' })
  const printed = page.getByRole('listitem')
  await expect(printed).toHaveText([/^No\. 1Summer <b>gala<\/b>/, /^No\. 2Summer/])
  expect(await readQrCode(await printed.last().screenshot())).toBe(secondLink)
  await page.emulateMedia({ media: null })
  await button(page, 'Done').click()

  const [guest, address] = [await newBrowser(), newAddress()]
  await guest.goto(link)
  await expect(guest.getByText('Summer <b>gala</b>').first()).toBeVisible()
  await expect(guest.getByText('No. 1')).toBeVisible()
  await button(guest, 'Use').click()
  await revealTo(guest, address, 'It hides among 2 tickets')
  await button(guest, 'Done').click()
  await expect(guest.getByText('it has been used')).toBeVisible()

  const issued = page.getByRole('list', { name: 'Issued by you' })
  await expect(issued).toContainText('1 of 2 used')
  await issued.getByText('Details').click()
  await field(page, 'Check a guest’s address').fill(address.toLowerCase())
  await expect(issued).toContainText('Admitted: 1 ticket was used')
  await inspect(page, 'tickets')

  const again = await restored(newBrowser, words, '/tickets')
  await expect(button(again, 'Print 1 ticket')).toBeVisible()
  const [download] = await Promise.all([again.waitForEvent('download'), button(again, 'Export CSV').click()])
  expect(
    readFileSync(await download.path(), 'utf8')
      .split('\r\n')
      .slice(1, -1),
  ).toEqual([
    expect.stringMatching(/^"1","Summer <b>gala<\/b>",.*"used",""$/),
    expect.stringMatching(/^"2",.*"unused"/),
  ])
  expect(readFileSync(await download.path(), 'utf8')).toContain(secondLink)
})

test('a pass opens the guarded page after a restore, but not by a replay or once revoked', async ({
  page,
  newBrowser,
}) => {
  const holder = await newHolder()
  await fundedAccount(page)
  await open(page, 'Passes')
  await button(page, 'Grant passes').click()
  await field(page, 'Name').fill('Club & "friends"')
  await field(page, 'Private addresses').check()
  await field(page, 'Their private addresses').fill(`1. ${holder.address}\n2. ${(await newHolder()).address}`)
  await button(page, 'Review').click()
  await confirm(page)
  await complete(page)
  await button(page, 'Done').click()

  const visitor = await restored(newBrowser, holder.words, '/passes')
  await visitor.getByRole('link', { name: 'Try it (devnet only)' }).click()
  await visitor.getByRole('link', { name: 'Show my pass' }).click()
  await unlock(visitor)
  await expect(visitor.getByText('It hides among 2 passes')).toBeVisible()
  await inspect(visitor, 'pass-show')
  const [posted] = await Promise.all([
    visitor.waitForRequest((request) => request.url().includes('/members?') && request.method() === 'POST'),
    button(visitor, 'Show it to this site').click(),
  ])
  await expect(visitor.getByRole('status')).toContainText('Welcome.')
  await inspect(visitor, 'members')
  const replay = await visitor.request.post(posted.url(), { data: posted.postData() })
  expect([replay.status(), (await replay.json()).message]).toEqual([403, 'This showing was used already.'])

  await page.getByRole('list', { name: 'Issued by your wallet' }).getByText('Details').click()
  await field(page, 'Revoke all 2 passes for good').check()
  await inspect(page, 'passes')
  await button(page, 'Revoke').click()
  await expect(page.getByText('revoked')).toBeVisible()
  await visitor.reload()
  await visitor.getByRole('link', { name: 'Show my pass' }).click()
  await unlock(visitor)
  await expect(visitor.getByText('Its issuer has revoked this pass.')).toBeVisible()
})
