import { toFunctionSelector, zeroHash } from 'viem'
import { afterAll, expect, test, vi } from 'vitest'
import { HELD, startSyntheticPool } from '../bench/synthetic-pool.ts'
import { fastHash2 } from '../src/kernels/poseidon.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { trialDecryptHere } from '../src/sdk/account/scan.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { privateBalances } from '../src/sdk/account/view.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import { CommitmentTree } from '../src/sdk/generated/abis.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { faultyProxy } from './support/faulty-proxy.ts'
import { createWorld, failure } from './support/world.ts'

vi.mock('../src/kernels/poseidon.ts', { spy: true })

const SIZE = 2200
const { deployment, usdc, chain } = await createWorld()
const keys = await deriveKeys(new Uint8Array(16))
const pool = await startSyntheticPool(deployment, SIZE, keys)
afterAll(pool.close)
const node = await faultyProxy(pool.deployment.chainConfig.rpcUrls[0])
const { network, client } = await connect({
  ...deployment,
  chainConfig: { ...deployment.chainConfig, rpcUrls: [node.url] },
})
const root = BigInt(await client.readContract({ abi: CommitmentTree, address: network.tree, functionName: 'getRoot' }))
const hashes = () => fastHash2.mock.calls.length

// A slow reading of logs stores, and so hashes, as it goes. With the clock still, none is slow.
vi.useFakeTimers({ toFake: ['Date'] })

test('a long first sync answers before the tree is hashed, then hashes each node once and stores it', async () => {
  const [store, written] = [memoryStore(), vi.fn()]
  const watched = { ...store, set: (key, value) => store.set(key, value).then(() => written(key.split('/').at(-1))) }
  const scanner = createScanner(network, watched)
  fastHash2.mockClear()
  expect((await scanner.pool()).treeSize).toBe(SIZE)
  expect(hashes()).toBe(0)
  const view = await scanner.account(keys)
  expect(privateBalances(view).get(usdc)).toBe(BigInt(HELD.notes) * HELD.each)
  await vi.waitFor(() => expect(written).toHaveBeenCalledWith('head'), { timeout: 60_000 })
  expect(hashes()).toBeLessThan(SIZE + 24)

  await chain.mine({ blocks: 1 })
  fastHash2.mockClear()
  const trialDecrypt = vi.fn(trialDecryptHere)
  const later = createScanner(network, store, trialDecrypt)
  expect((await later.account(keys)).notes).toEqual(view.notes)
  expect((await later.paths([view.notes[0].leaf]))[0].root).toBe(root)
  expect(hashes()).toBeLessThan(24)
  expect(trialDecrypt).not.toHaveBeenCalled()
})

test('a path is never given before the root is checked', async () => {
  const scanner = createScanner(network, memoryStore())
  node.fault = (call, forward) =>
    call.params?.[0]?.data === toFunctionSelector('getRoot()') ? { result: zeroHash } : forward(call)
  const { notes } = await scanner.account(keys)
  expect(await failure(scanner.paths([notes[0].leaf]))).toBe('SYNC_MISMATCH')
  node.fault = (call, forward) => forward(call)
  expect((await scanner.paths([notes[0].leaf]))[0].root).toBe(root)
})
