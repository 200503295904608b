import {
  concatHex,
  encodeAbiParameters,
  encodeFunctionData,
  parseAbiParameters,
  toFunctionSelector,
  zeroHash,
} from 'viem'
import { expect, test, vi } from 'vitest'
import { wordHex } from '../src/protocol/bytes.ts'
import { discloseSpend } from '../src/sdk/account/disclosure.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { NATIVE } from '../src/sdk/config/deployment.ts'
import { CommitRevealVault } from '../src/sdk/generated/abis.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { ledgerCache } from '../src/sdk/sync/ledger-cache.ts'
import { faultyProxy, faultyService, onEachInSnapshot, onSnapshot } from './support/faulty-proxy.ts'
import { eventually, httpClient } from './support/relayer.ts'
import { createWorld, newAddress } from './support/world.ts'

const { connection, deployment, url, usdc, newUser } = await createWorld({})
const relayer = await faultyService(deployment.relayerConfig.baseUrl)
const node = await faultyProxy(`${url}/rpc`)
const ownNode = await faultyProxy(`${url}/rpc`)
const user = await newUser(100n, 20n)
const { keys } = user.session
const recipient = newAddress()
await user.run(user.plan('reveal', 30n, recipient))
// Anyone can add these, so neither may spoil the snapshot: a token whose name is not text, and a note under a policy.
await user.wallet.mined({
  to: deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS,
  data: concatHex([
    toFunctionSelector('deployToken(string,string,uint8,bytes32)'),
    encodeAbiParameters(parseAbiParameters('bytes, bytes, uint8, bytes32'), ['0xefbbbf41ff00', '0x', 0, zeroHash]),
  ]),
})
await user.wallet.mined({
  to: connection.network.vault,
  value: 1n,
  data: encodeFunctionData({
    abi: CommitRevealVault,
    functionName: 'commitWithPolicy',
    args: [wordHex(1n), NATIVE, 1n, usdc, '0x00'],
  }),
})

function newScanner(fault, store = memoryStore(), rpc = node) {
  relayer.fault = fault
  rpc.calls = []
  const chainConfig = { ...deployment.chainConfig, rpcUrls: [rpc.url] }
  const relayerConfig = { ...deployment.relayerConfig, baseUrl: relayer.url }
  return createScanner({ ...connection.network, deployment: { ...deployment, chainConfig, relayerConfig } }, store)
}
const honest = (_, forward) => forward()
const onManifest = (change) => async (path, forward) =>
  path === '/api/snapshot' ? change(await (await forward()).json()) : forward()

const truth = await newScanner(honest).account(keys, { chainOnly: true })
const api = httpClient(deployment.relayerConfig.baseUrl)
await vi.waitUntil(async () => (await api.get('/api/snapshot')).block === truth.block, 60_000)

/** No receipt is asked for on a snapshot's word, since its relayer could recognise the request. */
const beforeCheck = { ...truth, fromSnapshot: true, recentSpends: [] }

test('a first sync reads no logs, and sees what the chain gives', async () => {
  expect([truth.fromSnapshot, truth.notes.length, truth.tokens.length]).toEqual([false, 3, 5])
  expect(await newScanner(honest).account(keys)).toEqual(beforeCheck)
  expect(node.calls.filter(({ method }) => method === 'eth_getLogs')).toEqual([])
})

test.each(
  Object.entries({
    'is down': () => undefined,
    'is silent': () => new Promise(() => {}),
    'sends garbage': (path, forward) => (path === '/api/snapshot' ? forward() : new Response('garbage')),
    'drops a spend': onSnapshot((events) => events.filter(({ kind }) => kind !== 'spend')),
    'drops the last note': onSnapshot((events) => events.slice(0, -2)),
    'alters memos': onEachInSnapshot('note', { memo: '0x01' }),
    'alters an amount': onEachInSnapshot('spend', { amount: 31n }),
    'alters a token’s decimals': onEachInSnapshot('token', { decimals: 2 }),
    'alters a policy': onEachInSnapshot('policy', { policyParams: '0x01' }),
    'is out of order': onEachInSnapshot('spend', { block: 1 }),
    'repeats itself without end': onManifest((manifest) => ({
      ...manifest,
      chunks: Array(5000).fill(manifest.chunks[0]),
    })),
    'is of a newer version': onManifest((manifest) => ({ ...manifest, version: 2 })),
  }),
)('the chain is read instead of a snapshot that %s', async (_, fault) => {
  expect(await newScanner(fault).account(keys)).toEqual(truth)
})

test.each([
  [-3, truth.recentSpends],
  [3, []],
])('a snapshot that is %i blocks from our node’s head is still used', async (blocks, recentSpends) => {
  const scanner = newScanner(onManifest((manifest) => ({ ...manifest, block: manifest.block + blocks })))
  expect(await scanner.account(keys)).toEqual({ ...beforeCheck, recentSpends })
})

test('a false recipient, which history does not cover, reaches no disclosure and is not kept after it', async () => {
  const store = memoryStore()
  const liar = onEachInSnapshot('spend', { recipient: newAddress() })
  const view = await newScanner(liar, store).account(keys)
  expect(view.activity[0].counterparty).not.toBe(recipient)
  const facts = await newScanner(liar, store).checkDisclosure(
    discloseSpend(connection.network, keys, view, view.activity[0]),
  )
  expect(JSON.stringify(facts, (_, value) => (typeof value === 'bigint' ? 0 : value))).toContain(recipient)
  expect(await newScanner(liar, store).account(keys)).toEqual(truth)
})

test('an honest snapshot’s spends are compared with the chain once, in requests that name nothing of the account', async () => {
  const store = memoryStore()
  const scanner = newScanner(honest, store, ownNode)
  const logRequests = () => ownNode.calls.filter(({ method }) => method === 'eth_getLogs')
  const stored = () => ledgerCache(store, connection.network).load()
  await scanner.account(keys)
  expect((await stored()).uncheckedBlocks).toEqual({ from: deployment.chainConfig.deployBlock, to: truth.block })
  await eventually(async () => (await stored()).uncheckedBlocks).toBeUndefined()
  expect(logRequests().map(({ params: [{ topics }] }) => topics.map(({ length }) => length))).toEqual([[3]])
  expect(await scanner.account(keys)).toEqual({ ...truth, fromSnapshot: true })
})

test.each(
  Object.entries({
    'misstates a recipient': onEachInSnapshot('spend', { recipient: newAddress() }),
    'misstates a fee': onEachInSnapshot('spend', { fee: 30n }),
    'hides a token': onSnapshot((events) => events.filter(({ decimals }) => decimals !== 0)),
  }),
)('a snapshot that %s is replaced in the background, also after the node has failed once', async (_, fault) => {
  const scanner = newScanner(fault, memoryStore(), ownNode)
  expect((await scanner.account(keys)).fromSnapshot).toBe(true)
  // The check fails once: the node serves no logs until the check has tried to split a single block.
  let isBack = false
  ownNode.fault = (call, forward) => {
    if (call.method !== 'eth_getLogs' || isBack) return forward(call)
    if (typeof call.params[0].topics?.[0] === 'string')
      setTimeout(() => {
        isBack = true
      }, 1000)
    return { status: 500 }
  }
  await eventually(() => scanner.account(keys)).toEqual(truth)
})

test('a node without old logs cannot hold up a balance while the chain is read in the background', async () => {
  const scanner = newScanner(honest, memoryStore(), ownNode)
  await scanner.account(keys)
  let isReading = false
  ownNode.fault = (call, forward) => {
    if (call.method !== 'eth_getLogs') return forward(call)
    isReading ||= !call.params[0].topics
    return isReading ? new Promise(() => {}) : { result: [] }
  }
  await eventually(() => isReading).toBe(true)
  const asked = ownNode.calls.length
  expect(await scanner.account(keys)).toEqual(beforeCheck)
  expect(ownNode.calls.slice(asked).map(({ method }) => method)).toEqual(['eth_getBlockByNumber'])
})
