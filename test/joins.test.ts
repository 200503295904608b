// What a ledger knows of spends of several notes, whatever a node, a relayer or a cache leaves out.
import { toEventSelector, toFunctionSelector } from 'viem'
import { expect, test } from 'vitest'
import { wordHex } from '../src/protocol/bytes.ts'
import { SpendManyVault } from '../src/sdk/generated/abis.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { createSyncEngine } from '../src/sdk/sync/engine.ts'
import { ledgerCache } from '../src/sdk/sync/ledger-cache.ts'
import { decodeJoinChunk, encodeJoinChunk } from '../src/sdk/sync/snapshot.ts'
import { faultyProxy, faultyService, onLogs } from './support/faulty-proxy.ts'
import { holderOfNotes } from './support/joins.ts'
import { httpClient } from './support/relayer.ts'
import { createWorld } from './support/world.ts'

const world = await createWorld({})
const { chain, connection, deployment, url } = world
const { network } = connection
const node = await faultyProxy(`${url}/rpc`)
const relayer = await faultyService(deployment.relayerConfig.baseUrl)
const api = httpClient(deployment.relayerConfig.baseUrl)
const holder = await holderOfNotes(world, 8, 10n)
const spends = [await holder.proveSpend([0, 1, 2, 3], { kept: [5n] }), await holder.proveSpend([4, 5])]
const late = await holder.proveSpend([6, 7])
for (const spend of spends) await holder.send(spend)

const nullifiersOf = ({ publicInputs }) => publicInputs.slice(1, 5)
const joinsOf = (...all) =>
  new Map(all.map(nullifiersOf).flatMap((nullifiers) => nullifiers.filter(Boolean).map((one) => [one, nullifiers])))
const truth = joinsOf(...spends)

const JOINED = toEventSelector('NotesJoined(bytes32[4])')
const honest = (call, forward) => forward(call)
const onJoinLogs = (change) => onLogs((logs) => logs.flatMap((log) => (log.topics[0] === JOINED ? change(log) : log)))
const hideJoins = onJoinLogs(() => [])
const logFilters = () => node.calls.flatMap(({ method, params }) => (method === 'eth_getLogs' ? params : []))
const ALL_JOINS = [
  { address: [network.vault], topics: [[JOINED]], fromBlock: expect.any(String), toBlock: expect.any(String) },
]

/** Without `relayerFault`, the deployment has no relayer. It never names the second verifier: the vault is asked. */
function engineThrough(nodeFault, { relayerFault, store = memoryStore(), backups = [], hasMulticall = true } = {}) {
  Object.assign(node, { fault: nodeFault, calls: [] })
  relayer.fault = relayerFault
  const { SPEND_MANY_VERIFIER_ADDRESS: _, ...contractAddresses } = deployment.contractAddresses
  const chainConfig = { ...deployment.chainConfig, rpcUrls: [node.url, ...backups] }
  const relayerConfig = relayerFault && { ...deployment.relayerConfig, baseUrl: relayer.url }
  const engine = createSyncEngine(
    { ...network, hasMulticall, deployment: { ...deployment, contractAddresses, chainConfig, relayerConfig } },
    store,
  )
  return async () => (await engine.sync()).ledger
}

test('joins are read from the chain, and then from the cache without any logs', async () => {
  const store = memoryStore()
  expect(await engineThrough(honest, { store })()).toMatchObject({ joins: truth, hasSpendMany: true })
  expect(await engineThrough(honest, { store })()).toMatchObject({ joins: truth, hasSpendMany: true })
  expect(logFilters()).toEqual([])
})

test.each(
  Object.entries({
    'hides them': hideJoins,
    'takes a note out of one': onJoinLogs((log) => ({ ...log, data: `${log.data.slice(0, -64)}${'0'.repeat(64)}` })),
  }),
)('a node that %s gives no ledger, and the next URL does', async (_, fault) => {
  await expect(engineThrough(fault)()).rejects.toMatchObject({ code: 'SYNC_MISMATCH' })
  expect((await engineThrough(fault, { backups: [`${url}/rpc`] })()).joins).toEqual(truth)
})

test.each([
  ['an outage', { status: 500 }],
  ['a revert', { error: { code: 3, message: 'execution reverted' } }],
  ['no data', { result: '0x' }],
])('a node that hides joins and answers `joinHistory` with %s does not pass for an older vault', async (_, reply) => {
  const isAsked = ({ params }) => params?.[0]?.data === toFunctionSelector('joinHistory()')
  const fault = (call, forward) => (isAsked(call) ? reply : hideJoins(call, forward))
  const sync = engineThrough(fault, { hasMulticall: false })
  await expect(sync()).rejects.toThrow()
  node.fault = honest
  expect(await sync()).toMatchObject({ joins: truth, hasSpendMany: true })
})

test('a cache without joins, as the first release writes it, heals by reading only the joins, once', async () => {
  const store = memoryStore()
  const ledger = await engineThrough(honest)()
  ledger.forgetJoins()
  await ledgerCache(store, network).save(ledger)
  expect((await engineThrough(honest, { store })()).joins).toEqual(truth)
  expect(logFilters()).toEqual(ALL_JOINS)
  expect((await ledgerCache(store, network).load()).joins).toEqual(truth)
})

test('joins come with the snapshot, and need no logs', async () => {
  const ledger = await engineThrough(honest, { relayerFault: (_, forward) => forward() })()
  expect([ledger.joins, ledger.fromSnapshot, logFilters()]).toEqual([truth, true, []])
})

const onManifest = (change) => async (path, forward) =>
  path === '/api/snapshot' ? change(await (await forward()).json()) : forward()
const onJoinChunk = (change) => async (path, forward) =>
  path.includes('/joins/') ? change(decodeJoinChunk(new Uint8Array(await (await forward()).arrayBuffer()))) : forward()
const onJoins = (change) => onJoinChunk((joins) => new Response(encodeJoinChunk(change(joins))))
const servesNone = onManifest(({ joins: _, ...manifest }) => manifest)

test.each(
  Object.entries({
    'is too old to serve joins': servesNone,
    'serves joins of a later version': onManifest((manifest) => ({ ...manifest, joins: { version: 2 } })),
    'hides a join': onJoins((joins) => joins.slice(1)),
    'takes a note out of a join': onJoins((joins) => joins.map((nullifiers) => nullifiers.with(1, 0n))),
    'makes up a join': onJoins((joins) => [[joins[0][1], 0n, 0n, 0n], ...joins]),
    'sends garbage for its joins': onJoinChunk(() => new Response('garbage')),
  }),
)('with a relayer that %s, the snapshot is used and all joins are read from the chain', async (_, relayerFault) => {
  const ledger = await engineThrough(honest, { relayerFault })()
  expect([ledger.joins, ledger.fromSnapshot, logFilters()]).toEqual([truth, true, ALL_JOINS])
})

test('a relayer and a node that both hide joins give no ledger', async () => {
  await expect(engineThrough(hideJoins, { relayerFault: servesNone })()).rejects.toMatchObject({
    code: 'SYNC_MISMATCH',
  })
})

const reveals = async () => (await api.get('/api/indexer')).events.filter(({ type }) => type === 'reveal')
const revealOf = (submission) => {
  const nullifiers = nullifiersOf(submission).filter(Boolean).map(wordHex)
  const { publicInputs, spend } = submission
  return { nullifier: nullifiers[0], nullifiers, amount: String(publicInputs[7]), recipient: spend.recipient }
}

test('the index lists a join as one reveal, and a reorg undoes it there and in a ledger', async () => {
  const sync = engineThrough(honest)
  async function expectJoins(...all) {
    const history = await chain.readContract({
      abi: SpendManyVault,
      address: network.vault,
      functionName: 'joinHistory',
    })
    expect((await sync()).joins).toEqual(joinsOf(...all))
    await expect.poll(reveals, { timeout: 30_000 }).toMatchObject(all.map(revealOf))
    expect((await api.get('/api/snapshot')).joins).toMatchObject({
      version: 1,
      history,
      chunks: [{ events: all.length }],
    })
  }
  const id = await chain.snapshot()
  await holder.send(late)
  await expectJoins(...spends, late)
  await chain.revert({ id })
  await chain.mine({ blocks: 3 })
  await expectJoins(...spends)
  await holder.send(late)
  await expectJoins(...spends, late)
})
