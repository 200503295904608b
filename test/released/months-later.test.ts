// Alice upgrades after every deadline, quote and journal window of release 1 has run out.
import { parseEther } from 'viem'
import { expect, test } from 'vitest'
import { createGhostlight } from '../../src/index.ts'
import { eventually, httpClient } from '../support/relayer.ts'
import { newAddress } from '../support/world.ts'
import { facts, fixture, links, MONTHS_LATER } from './release.ts'
import { createReleasedWorld } from './world.ts'

const { url, home, deployment, client, cli, held, heldAbroad, balancesOf } = await createReleasedWorld(MONTHS_LATER)
const { alice, bob, recipients } = facts
const U = 1_000_000n
// Her words spare each command the second that her password takes.
const send = (command, more) => cli.json(`${command} --yes`, { GHOSTLIGHT_PHRASE: alice.phrase, ...more })
const privateUsdc = async (person) => (await balancesOf(person)).gUSDC
const account = await (await createGhostlight({ deployment: url, storage: home })).openAccount(alice.phrase)

test('the relayer fails its queued job, whose deadline has passed', async () => {
  const relayer = httpClient(deployment.relayerConfig.baseUrl)
  await eventually(() => relayer.status(facts.queuedJob)).toMatchObject({ status: 'failed', reason: 'DeadlinePassed' })
  expect(await held(recipients.queued)).toBe(0n)
})

test('the stored account opens with its password, and lists what is unfinished', async () => {
  const { unfinished } = await cli.json('unfinished')
  expect(unfinished.map(({ kind, amount, token, to }) => [kind, BigInt(amount), token.symbol, to])).toEqual([
    ['commit', 11n * U, 'gUSDC', undefined],
    ['reveal', parseEther('50'), 'gLABS', recipients.halfRevealed],
    ['pay', 12n * U, 'gUSDC', bob.address],
    ['gift', 13n * U, 'gUSDC', undefined],
    ['reveal', 14n * U, 'gUSDC', recipients.bridged],
  ])
})

test('the paid batch pays no row again', async () => {
  const { rows } = await send(`pay --csv ${fixture('payroll.csv')} --token gUSDC --batch december`)
  expect(rows.map(({ status }) => status)).toEqual(['paid-before', 'paid-before'])
  expect([await held(recipients.payroll), await privateUsdc(bob)]).toEqual([7n * U, 130_997_800n])
})

test('the unfinished commit lands once', async () => {
  const before = await privateUsdc(alice)
  expect(await send('commit 11 gUSDC')).toMatchObject({ resumed: true })
  expect((await privateUsdc(alice)) - before).toBe(11n * U)
})

test('the reveal that stopped between its two steps sends only the second', async () => {
  const labs = deployment.tokenConfigs.gLABS.address
  expect(await held(recipients.halfRevealed, labs)).toBeGreaterThan(parseEther('20'))
  const receipt = await send(`reveal 50 gLABS --to ${recipients.halfRevealed}`)
  expect([receipt.resumed, receipt.transactions.length]).toEqual([true, 2])
  expect(await held(recipients.halfRevealed, labs)).toBe(parseEther('50'))
})

test('the unfinished payment arrives once', async () => {
  const before = await privateUsdc(bob)
  expect(await send(`pay 12 gUSDC --to ${bob.address}`)).toMatchObject({ resumed: true })
  expect((await privateUsdc(bob)) - before).toBe(12n * U)
})

test('the unfinished gift is made once', async () => {
  const before = await privateUsdc(alice)
  const { resumed, link } = await send('gift 13 gUSDC --from-wallet')
  expect([resumed, before - (await privateUsdc(alice))]).toEqual([true, 13n * U])
  const claim = await account.plan({ kind: 'claim', link })
  expect(claim.amount + claim.fee).toBe(13n * U)
})

test('the unfinished claim takes its gift', async () => {
  const before = await privateUsdc(alice)
  const { resumed, fee } = await send('gift --claim', { GHOSTLIGHT_GIFT_LINK: links.halfClaimedGift })
  expect([resumed, (await privateUsdc(alice)) - before]).toEqual([true, 6n * U - BigInt(fee)])
})

test('the unfinished private bridge transfer is delivered once', async () => {
  expect(await send(`bridge out 14 gUSDC --to ${recipients.bridged}`)).toMatchObject({
    resumed: true,
    messages: [{ stage: 'delivered' }],
  })
  expect(await heldAbroad(recipients.bridged)).toBe(14n * U)
})

test('nothing is left unfinished, and the released contracts take a new commit and reveal', async () => {
  expect(await account.unfinished()).toEqual([])
  const address = newAddress()
  await send('commit 2 GHOST')
  await send(`reveal 1.5 GHOST --to ${address}`)
  expect(await client.getBalance({ address })).toBe(parseEther('1.5'))
})
