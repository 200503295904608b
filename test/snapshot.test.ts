import {
  concatHex,
  encodeAbiParameters,
  encodeFunctionData,
  parseAbiParameters,
  toFunctionSelector,
  zeroHash,
} from 'viem'
import { expect, test } from 'vitest'
import { wordHex } from '../src/protocol/bytes.ts'
import { discloseSpend } from '../src/sdk/account/disclosure.ts'
import { NATIVE } from '../src/sdk/deployment.ts'
import { CommitRevealVault } from '../src/sdk/generated/abis.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { createScanner } from '../src/sdk/sync/scanner.ts'
import { decodeChunk, encodeChunk } from '../src/sdk/sync/snapshot.ts'
import { faultyProxy, faultyService } from './support/faulty-proxy.ts'
import { createWorld, newAddress } from './support/world.ts'

const { connection, deployment, url, usdc, newUser } = await createWorld({})
const relayer = await faultyService(deployment.relayerConfig.baseUrl)
const node = await faultyProxy(`${url}/rpc`)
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

function newScanner(fault, store = memoryStore()) {
  relayer.fault = fault
  node.calls = []
  const chainConfig = { ...deployment.chainConfig, rpcUrls: [node.url] }
  const relayerConfig = { ...deployment.relayerConfig, baseUrl: relayer.url, timeout: 1500 }
  return createScanner({ ...connection.network, deployment: { ...deployment, chainConfig, relayerConfig } }, store)
}
const honest = (_, forward) => forward()
const onChunk = (change) => async (path, forward) =>
  path === '/api/snapshot'
    ? forward()
    : new Response(encodeChunk(change(decodeChunk(new Uint8Array(await (await forward()).arrayBuffer())))))
const onEach = (kind, change) =>
  onChunk((events) => events.map((event) => (event.kind === kind ? { ...event, ...change } : event)))
const onManifest = (change) => async (path, forward) =>
  path === '/api/snapshot' ? change(await (await forward()).json()) : forward()

const truth = await newScanner(honest).account(keys, { chainOnly: true })

test('a first sync reads no logs, and sees what the chain gives', async () => {
  expect([truth.fromSnapshot, truth.notes.length, truth.tokens.length]).toEqual([false, 3, 5])
  expect(await newScanner(honest).account(keys)).toEqual({ ...truth, fromSnapshot: true })
  expect(node.calls.filter(({ method }) => method === 'eth_getLogs')).toEqual([])
})

test.each(
  Object.entries({
    'is down': () => undefined,
    'is silent': () => new Promise(() => {}),
    'sends garbage': (path, forward) => (path === '/api/snapshot' ? forward() : new Response('garbage')),
    'drops a spend': onChunk((events) => events.filter(({ kind }) => kind !== 'spend')),
    'drops the last note': onChunk((events) => events.slice(0, -2)),
    'alters memos': onEach('note', { memo: '0x01' }),
    'alters an amount': onEach('spend', { amount: 31n }),
    'alters a token’s decimals': onEach('token', { decimals: 2 }),
    'alters a policy': onEach('policy', { policyParams: '0x01' }),
    'is out of order': onEach('spend', { block: 1 }),
    'repeats itself without end': onManifest((manifest) => ({
      ...manifest,
      chunks: Array(5000).fill(manifest.chunks[0]),
    })),
    'is of a newer version': onManifest((manifest) => ({ ...manifest, version: 2 })),
  }),
)('the chain is read instead of a snapshot that %s', async (_, fault) => {
  expect(await newScanner(fault).account(keys)).toEqual(truth)
})

test.each([-3, 3])('a snapshot that is %i blocks from our node’s head is still used', async (blocks) => {
  const scanner = newScanner(onManifest((manifest) => ({ ...manifest, block: manifest.block + blocks })))
  expect(await scanner.account(keys)).toEqual({ ...truth, fromSnapshot: true })
})

test('a false recipient, which history does not cover, reaches no disclosure and is not kept after it', async () => {
  const store = memoryStore()
  const liar = onEach('spend', { recipient: newAddress() })
  const view = await newScanner(liar, store).account(keys)
  expect(view.activity[0].counterparty).not.toBe(recipient)
  const facts = await newScanner(liar, store).checkDisclosure(
    discloseSpend(connection.network, keys, view, view.activity[0]),
  )
  expect(JSON.stringify(facts, (_, value) => (typeof value === 'bigint' ? 0 : value))).toContain(recipient)
  expect(await newScanner(liar, store).account(keys)).toEqual(truth)
})
