import { expect, test } from 'vitest'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { randomField } from '../src/protocol/field.ts'
import { tryingDearestPosition } from './support/dearest-position.ts'
import { nativeCommit } from './support/notes.ts'
import { planCommit } from './support/plans.ts'
import { createWorld, newAddress } from './support/world.ts'

const world = await createWorld()
const { session, wallet, run, plan, balance } = await world.newUser(100n)
const stranger = await world.newWallet()
const treeSize = async () => (await session.scanner.pool()).treeSize

test.each([
  ['commit', () => planCommit(session, world.usdc, 5n), 105n],
  ['reveal', () => plan('reveal', 5n, newAddress()), 95n],
  ['payment', async () => plan('pay', 5n, encodePrivateAddress((await world.newUser()).session.keys)), 95n],
])('a %s whose gas limit was set at 16 leaves lands at 31', async (_, operation, expected) => {
  const id = await world.chain.snapshot()
  expect(await treeSize()).toBe(16)
  async function sendTransaction(call) {
    for (let size = 16; size < 31; size++)
      await stranger.mined(nativeCommit(world, { commitment: randomField(), value: 1n }))
    expect(await treeSize()).toBe(31)
    return wallet.sendTransaction(call)
  }
  await run(operation(), { sendTransaction })
  expect(await balance()).toBe(expected)
  await world.chain.revert({ id })
})

test.each([2, 4])('the limit of a payment from %i notes covers the two dearest positions', async (count) => {
  const payer = await world.newUser(...Array(count).fill(10n))
  const { wallet, fits } = tryingDearestPosition(payer.wallet, world.chain, world.deployment)
  await payer.run(payer.plan('pay', 10n * BigInt(count) - 1n, encodePrivateAddress(session.keys)), wallet)
  expect([fits, await payer.balance()]).toEqual([[true], 1n])
})
