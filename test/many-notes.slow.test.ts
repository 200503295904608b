// An account of many notes: at the size that users have, through forwarders, and as the first release reads it.
import { resolve } from 'node:path'
import { expect, test } from 'vitest'
import { readJson, unpack } from './released/release.ts'
import { deployErc20, remoteBalances } from './support/bridge.ts'
import { paidAccounts, UNIT } from './support/many-notes.ts'
import { createWorld, newAddress, tempFolder } from './support/world.ts'

const world = await createWorld({}, { bridge: true })
const { chain, newWallet, held } = world
const paid = await paidAccounts(world)
const M = 1_000_000n

test('a new devnet has its contracts and tokens where the released one had them', () => {
  const { contractAddresses, tokenConfigs } = readJson(`${unpack('devnet', tempFolder())}/deployment.json`)
  expect(world.deployment).toMatchObject({ contractAddresses, tokenConfigs })
})

test('all of 36 notes is sent with a key, and the released build reads each balance and spends the change', async () => {
  const values = Array.from({ length: 36 }, (_, at) => UNIT + BigInt(at))
  const [{ account, cli, balance }, payee] = [await paid(...values), await paid()]
  // Below the checkout, so that it finds its dependencies.
  const releasedCli = resolve(unpack('build', '.cache/release-1'), 'lib/cli/main.js')
  const releasedBalance = async (released) =>
    BigInt((await released.json('balance')).balances.find(({ symbol }) => symbol === 'GHOST').private)
  const released = cli(releasedCli)
  expect(await releasedBalance(released)).toBe(await balance())

  const { amount, steps } = await account.available({ token: 'GHOST' })
  const request = { token: 'GHOST', amount: amount - UNIT / 2n, to: payee.account.address, idempotencyKey: 'all' }
  expect([steps, (await account.pay(request)).transactions.length]).toEqual([12, 12])
  expect([await balance(), await payee.balance()]).toEqual([UNIT / 2n, request.amount])
  // With the cache that it had, and from nothing.
  expect([await releasedBalance(released), await releasedBalance(cli(releasedCli))]).toEqual([UNIT / 2n, UNIT / 2n])
  expect(await releasedBalance(payee.cli(releasedCli))).toBe(request.amount)
  const to = newAddress()
  await released.json(`reveal 0.04 GHOST --to ${to} --max-fee 0.01 --yes`)
  expect(await chain.getBalance({ address: to })).toBe((4n * UNIT) / 10n)
})

test('a batch counts its merges in the dry run, and pays each row once', async () => {
  const { account, device, balance } = await paid(...Array(7).fill(UNIT))
  const [first, second] = [newAddress(), newAddress()]
  const request = { file: `address,amount\n${first},0.45\n${second},0.2`, token: 'GHOST', batch: 'May' }
  const plan = await account.planBatch(request)
  expect((await plan.send()).map(({ transactions }) => transactions.length)).toEqual([2, 1])
  await (await (await device()).planBatch(request)).send()
  const arrived = await Promise.all([first, second].map((address) => chain.getBalance({ address })))
  expect([...arrived, await balance()]).toEqual([(9n * UNIT) / 2n, 2n * UNIT, UNIT / 2n - plan.totals[0].fee])
})

test('five notes cross the bridge as one message, and two are unwrapped as one amount', async () => {
  const [{ account }, wallet, to] = [await paid(), await newWallet(), newAddress()]
  for (let count = 0; count < 5; count++) await account.commit({ wallet, token: 'gUSDC', amount: 2n * M })
  const plan = await account.planBridgeOut({ token: 'gUSDC', amount: 'max', to })
  expect(plan).toMatchObject({ steps: 2, merges: 1, amount: 10n * M - plan.fee })
  await plan.send()
  await expect.poll(() => remoteBalances(world)(to), { timeout: 60_000 }).toBe(plan.amount)
  expect((await account.history())[0]).toMatchObject({ amount: plan.amount, fee: plan.fee, counterparty: to })

  const token = await deployErc20(wallet, 10n * M)
  await account.ghostlight.createWrapper({ wallet, underlying: token })
  for (const amount of [3n * M, 4n * M]) await account.wrap({ wallet, token, amount })
  const { transactions } = await account.unwrap({ wallet, token, amount: 6n * M, to })
  expect([transactions.length, await held(to, token)]).toEqual([1, 6n * M])
})
