import { numberToHex, toEventSelector } from 'viem'
import { expect, test } from 'vitest'
import { randomField } from '../src/protocol/field.ts'
import { createNote } from '../src/protocol/memo.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { privateBalances } from '../src/sdk/account/view.ts'
import { NATIVE, plainTag } from '../src/sdk/config/deployment.ts'
import { unfinished } from '../src/sdk/operations/kinds/index.ts'
import { syncAccount } from '../src/sdk/operations/session.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { faultyProxy, onLogs } from './support/faulty-proxy.ts'
import { nativeCommit } from './support/notes.ts'
import { planCommit } from './support/plans.ts'
import { createWorld, newAddress } from './support/world.ts'

const world = await createWorld()
const { chain, connection, deployment, usdc, url } = world
const proxy = await faultyProxy(`${url}/rpc`)
const user = await world.newUser(100n, 20n)
await user.run(user.plan('reveal', 30n, newAddress()))
const { keys } = user.session
const honest = onLogs((logs) => logs)

function scannerThrough(fault, { store = memoryStore(), backups = [], timeout = 60_000 } = {}) {
  proxy.fault = fault
  proxy.calls = []
  const chainConfig = { ...deployment.chainConfig, rpcUrls: [proxy.url, ...backups] }
  const scanner = createScanner(
    { ...connection.network, deployment: { ...deployment, chainConfig }, rpc: { timeout } },
    store,
  )
  return async () => privateBalances(await scanner.account(keys)).get(usdc)
}

const refusal = (message) => ({ error: { code: -32005, message } })
function atFirst(times, fault) {
  let calls = 0
  return onLogs((...reply) => (calls++ < times ? fault(...reply) : reply[0]))
}
const SPEND_TOPICS = [
  'NoteSpent(bytes32,bytes32[2],address,uint256,uint256)',
  'Revealed(bytes32,address,address,uint256)',
].map((event) => toEventSelector(event))
const hideSpends = onLogs((logs) => logs.filter(({ topics }) => !SPEND_TOPICS.includes(topics[0])))
const alterMemos = onLogs((logs) =>
  logs.map((log) =>
    log.data.length > 800 ? { ...log, data: `${log.data.slice(0, 500)}${'0'.repeat(8)}${log.data.slice(508)}` } : log,
  ),
)

test.each(
  Object.entries({
    'limits the range': onLogs((logs, { fromBlock, toBlock }) =>
      toBlock - fromBlock >= 5 ? refusal('range too wide') : logs,
    ),
    'limits the count': onLogs((logs) => (logs.length > 4 ? refusal('too many results') : logs)),
    'cuts the end of a reply': onLogs((logs) => logs.slice(0, 7)),
    'cuts the start of a reply': onLogs((logs) => logs.slice(-7)),
    'cuts a reply below one block’s logs': onLogs((logs) => logs.slice(0, 2)),
    'answers 429': atFirst(3, () => ({ status: 429 })),
    'has logs that lag its head': atFirst(2, (logs) => logs.slice(0, -3)),
    'repeats and reorders logs': onLogs((logs) => [...logs, ...logs].reverse()),
  }),
)('the balance is right through a node that %s', async (_, fault) => expect(await scannerThrough(fault)()).toBe(90n))

test('the balance is right through a node that times out', async () => {
  const silentOnce = atFirst(1, () => new Promise(() => {}))
  expect(await scannerThrough(silentOnce, { timeout: 3000 })()).toBe(90n)
})

test.each([
  ['drops spends', hideSpends],
  ['alters memos', alterMemos],
])('a node that %s gives no balance, and the next URL does', async (_, fault) => {
  await expect(scannerThrough(fault)()).rejects.toMatchObject({ code: 'SYNC_MISMATCH' })
  expect(await scannerThrough(fault, { backups: [`${url}/rpc`] })()).toBe(90n)
})

test('a node that is wholly behind loses to one that is not', async () => {
  const old = numberToHex((await chain.getBlockNumber()) - 1n)
  const behind = (call, forward) =>
    call.method === 'eth_blockNumber'
      ? { result: old }
      : forward(JSON.parse(JSON.stringify(call).replace('"latest"', `"${old}"`)))
  expect(await scannerThrough(behind)()).toBe(120n)
  expect(await scannerThrough(behind, { backups: [`${url}/rpc`] })()).toBe(90n)
})

test('a cached sync reads only new blocks, and any damage to the cache costs only a rescan', async () => {
  const values = new Map()
  const store = {
    get: async (key) => values.get(key),
    set: async (key, value) => values.set(key, value),
    delete: async (key) => values.delete(key),
  }
  await scannerThrough(honest, { store })()
  await chain.mine({ blocks: 1 })
  expect(await scannerThrough(honest, { store })()).toBe(90n)
  expect(
    proxy.calls.filter(({ method }) => method === 'eth_getLogs').map(({ params }) => BigInt(params[0].fromBlock)),
  ).toEqual([await chain.getBlockNumber()])

  const saved = [...values]
  for (const [key, value] of saved) {
    for (const entry of saved) values.set(...entry)
    values.set(key, value.with(20, value[20] ^ 1))
    expect(await scannerThrough(honest, { store })()).toBe(90n)
  }
  const broken = () => Promise.reject(new Error('blocked'))
  expect(await scannerThrough(honest, { store: { get: broken, set: broken, delete: broken } })()).toBe(90n)
})

test.each([0, 5])('a reorg that leaves %i new blocks makes an undone spend’s note spendable again', async (blocks) => {
  const { session, run, plan, balance } = await world.newUser(10n)
  const id = await chain.snapshot()
  await run(plan('reveal', 4n, newAddress()))
  await run(planCommit(session, usdc, 1n))
  expect(await balance()).toBe(7n)
  await chain.revert({ id })
  await chain.mine({ blocks })
  expect(await balance()).toBe(10n)
  expect(unfinished(await session.journal.list(), await syncAccount(session))).toHaveLength(2)
  await run(plan('reveal', 10n, newAddress()))
  expect(await balance()).toBe(0n)
})

test('junk memos, copied memos and a thousand dust notes leave the true balance', async () => {
  const stranger = await world.newWallet()
  const tag = plainTag(deployment, NATIVE)
  const real = await createNote(keys, keys, { value: 10n ** 6n, tag })
  const inUsdc = await createNote(keys, keys, { value: 5n, tag: plainTag(deployment, usdc) })
  const junk = ['0x', '0x01', `0x01${'00'.repeat(224)}`, `0x01${'ff'.repeat(224)}`, `0x02${real.memo.slice(4)}`].map(
    (memo) => ({ commitment: randomField(), value: 1n, memo }),
  )
  const dust = await Promise.all(
    Array.from({ length: 1000 }, () => createNote({ viewKey: 1n }, keys, { value: 1n, tag })),
  )
  await chain.setAutomine(false)
  const fees = { maxFeePerGas: 10n ** 10n, maxPriorityFeePerGas: 1n }
  for (const [nonce, note] of [real, { ...real, value: 999n }, inUsdc, ...junk, ...dust].entries()) {
    await stranger.sendTransaction({ ...nativeCommit(world, note), ...fees, nonce })
    if (nonce % 25 === 0) await chain.mine({ blocks: 1 })
  }
  await chain.mine({ blocks: 1 })
  await chain.setAutomine(true)
  expect([await user.balance(), await user.balance(NATIVE)]).toEqual([90n, 10n ** 6n + 1000n])
  expect((await user.plan('reveal', 10n ** 6n, newAddress(), NATIVE)).steps).toHaveLength(1)
})
