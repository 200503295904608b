// Free plans, pruned nodes and chains with a long past.
import { mkdtempSync } from 'node:fs'
import { encodeFunctionData, keccak256, numberToHex, toHex } from 'viem'
import { expect, test } from 'vitest'
import { longChain } from '../bench/long-chain.ts'
import { createGhostlight } from '../src/index.ts'
import { encodeViewingKey } from '../src/protocol/address.ts'
import { discloseSpend } from '../src/sdk/account/disclosure.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { privateBalances } from '../src/sdk/account/view.ts'
import { connect, storagePrefix, vaultConnection } from '../src/sdk/chain/connection.ts'
import { MULTICALL3 } from '../src/sdk/chain/multicall.ts'
import { GhostERC20, GhostERC20Factory, PersistentKeyVault } from '../src/sdk/generated/abis.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { ledgerCache } from '../src/sdk/sync/ledger-cache.ts'
import { faultyProxy, faultyService, onEachInSnapshot, onSnapshot } from './support/faulty-proxy.ts'
import { planCommit } from './support/plans.ts'
import { freeTier, pruned } from './support/providers.ts'
import { eventually, httpClient, relayerFactory } from './support/relayer.ts'
import { createWorld, newAddress, tempFolder } from './support/world.ts'

const world = await createWorld({})
const { chain, connection, deployment, url, usdc } = world
const { GHOST_ERC20_FACTORY_ADDRESS: factory, PERSISTENT_KEY_VAULT_ADDRESS: passVault } = deployment.contractAddresses
const newRelayer = await relayerFactory()
const user = await world.newUser(100n, 20n)
const { keys } = user.session
const recipient = newAddress()
await user.run(user.plan('reveal', 30n, recipient))

const folder = tempFolder()
const newFolder = () => mkdtempSync(`${folder}/`)
const honest = (call, forward) => forward(call)
const height = async () => Number(await chain.getBlockNumber())
const call = (to, abi, functionName, ...args) =>
  user.wallet.mined({ to, data: encodeFunctionData({ abi, functionName, args }) })
const logRequests = (node) => node.calls.filter(({ method }) => method === 'eth_getLogs')

/** Settings with a node of their own, since an earlier test's scanner may still be reading in the background. */
async function through(fault, { relayerUrl, ...chainSettings } = {}) {
  const node = Object.assign(await faultyProxy(`${url}/rpc`), { fault })
  const settings = {
    ...deployment,
    chainConfig: { ...deployment.chainConfig, rpcUrls: [node.url], ...chainSettings },
    relayerConfig: relayerUrl && { ...deployment.relayerConfig, baseUrl: relayerUrl },
  }
  async function scanner(kind?, store = memoryStore()) {
    const connected = await connect(settings)
    return createScanner((kind ? vaultConnection(connected, kind) : connected).network, store)
  }
  return { node, settings, scanner }
}
const relayerUrl = deployment.relayerConfig.baseUrl
const balanceOn = async (scanner, token = usdc) => privateBalances(await scanner.account(keys)).get(token)

test('start-up takes four requests with Multicall3, and works without it or with other code at its address', async () => {
  const { node, settings } = await through(honest)
  expect((await connect(settings)).network).toEqual({ ...connection.network, deployment: settings })
  expect(node.calls).toHaveLength(4)
  for (const result of ['0x', '0x00']) {
    node.calls = []
    node.fault = (call, forward) => (call.params?.[0] === MULTICALL3 ? { result } : forward(call))
    expect(await balanceOn(createScanner((await connect(settings)).network, memoryStore()))).toBe(90n)
    expect(node.calls.filter(({ params }) => params?.[0]?.to === MULTICALL3)).toEqual([])
  }
})

test('a free plan gives the balance, through its range limit and its rate limit', async () => {
  const { node, scanner } = await through(freeTier({ refuseEvery: 3 }))
  expect(await balanceOn(await scanner())).toBe(90n)
  const tooWide = logRequests(node).filter(({ params: [{ fromBlock, toBlock }] }) => toBlock - fromBlock >= 10)
  // The first may have met the rate limit.
  expect(tooWide.length).toBeLessThanOrEqual(2)
})

test('a pruned node gives the same storage and balance, or says what is missing', async () => {
  await chain.mine({ blocks: 2 })
  const oldest = await height()
  const fault = pruned(() => oldest)
  const { settings, scanner } = await through(fault, { relayerUrl })
  expect(storagePrefix((await connect(settings)).network)).toBe(storagePrefix(connection.network))
  expect(await balanceOn(await scanner())).toBe(90n)
  const withoutRelayer = await (await through(fault)).scanner()
  await expect(withoutRelayer.account(keys)).rejects.toThrow('has dropped the old logs')
  const withoutHash = await through(fault, { deployBlockHash: undefined })
  await expect(connect(withoutHash.settings)).rejects.toThrow('chainConfig.deployBlockHash')
})

test.each([
  ['the safe block', {}, (head) => ({ result: { number: numberToHex(head) } })],
  ['a depth', { confirmations: 3 }, () => expect.unreachable()],
])('a transfer is confirming until %s has passed it', async (_, chainSettings, safeAt) => {
  const { session, run } = await world.newUser(5n)
  const { settings } = await through(
    async (call, forward) => (call.params?.[0] === 'safe' ? safeAt((await height()) - 1) : forward(call)),
    { confirmations: undefined, ...chainSettings },
  )
  const states = async () => {
    const ghostlight = await createGhostlight({ deployment: settings, storage: memoryStore() })
    const account = await ghostlight.openAccount(encodeViewingKey(session.keys.viewKey))
    return (await account.history()).map(({ confirming }) => confirming)
  }
  await chain.mine({ blocks: 3 })
  await run(planCommit(session, usdc, 1n))
  expect(await states()).toEqual([true, undefined])
  await chain.mine({ blocks: 3 })
  expect(await states()).toEqual([undefined, undefined])
})

test('a disclosure is checked from a snapshot by reading a whole group of events, and nothing else', async () => {
  const view = await user.session.scanner.account(keys)
  const disclosure = discloseSpend(connection.network, keys, view, view.activity[0])
  const { node, scanner } = await through(freeTier({ refuseEvery: Infinity }), { relayerUrl })
  const checking = await scanner()
  checking.setPaused(true)
  expect((await checking.checkDisclosure(disclosure)).spends[0].recipient).toBe(recipient)
  expect((await checking.pool()).fromSnapshot).toBe(true)
  const [first] = logRequests(node)
  expect(Number(first.params[0].fromBlock)).toBeLessThan(view.activity.at(-1).block - 20)

  const liar = await faultyService(relayerUrl)
  liar.fault = onSnapshot((events) =>
    events.map((event) => (event.commit ? { ...event, commit: { ...event.commit, sender: recipient } } : event)),
  )
  const misled = await (await through(honest, { relayerUrl: liar.url })).scanner()
  expect((await misled.checkDisclosure(disclosure)).sources[0].commit.sender).toBe(user.wallet.account.address)
})

test('passes come from a snapshot, and one that hides a revocation or renames a class does not last', async () => {
  for (const name of ['Members', 'Guests'])
    await call(passVault, PersistentKeyVault, 'grantNamed', name, numberToHex(name.length, { size: 32 }), '0x')
  await call(passVault, PersistentKeyVault, 'revoke', keccak256(toHex('Guests')))
  const relayer = await faultyService(relayerUrl)
  const { scanner } = await through(honest, { relayerUrl: relayer.url })
  const truth = await (await scanner('passes')).pool({ chainOnly: true })
  expect(truth.classes.map(({ isRevoked }) => isRevoked)).toEqual([false, true])
  await eventually(async () => (await scanner('passes')).pool()).toEqual({ ...truth, fromSnapshot: true })

  relayer.fault = onEachInSnapshot('label', { data: toHex('Owners') })
  expect(await (await scanner('passes')).pool()).toEqual(truth)
  relayer.fault = onSnapshot((events) => events.filter(({ kind }) => kind !== 'revocation'))
  const misled = await scanner('passes')
  await eventually(() => misled.pool()).toEqual(truth)
})

test('on a long chain, reading stops once the hashes match, and a late token is found afterwards', async () => {
  const long = longChain(15_000_000)
  long.gapsAfter.push(await height())
  await chain.mine({ blocks: 1 })
  const { node, scanner } = await through(long.fault(2000))
  for (const kind of [undefined, 'applications', 'passes']) {
    node.calls = []
    const { block } = await (await scanner(kind)).pool()
    expect([block > 15_000_000, logRequests(node).length]).toEqual([true, 2])
  }

  const short = longChain(40_000)
  short.gapsAfter.push(await height())
  await call(factory, GhostERC20Factory, 'deployToken', 'Late', 'LATE', 6, keccak256('0x01'))
  short.gapsAfter.push(await height())
  await chain.mine({ blocks: 1 })
  const symbols = ({ tokens }) => tokens.map(({ symbol }) => symbol)
  const slow = await through(short.fault(2000))
  const [waiting, paused, store] = [await slow.scanner(), await slow.scanner(), memoryStore()]
  const background = await slow.scanner(undefined, store)
  for (const one of [waiting, paused]) one.setPaused(true)
  for (const one of [waiting, paused, background]) expect(symbols(await one.pool())).not.toContain('LATE')
  expect(symbols(await waiting.pool({ complete: true }))).toContain('LATE')
  await eventually(async () => (await ledgerCache(store, connection.network).load()).tokens.size).toBe(5)

  // Its first note arrives before the paused scanner has found it.
  const token = (await waiting.pool()).tokens.at(-1).address
  await call(token, GhostERC20, 'enableGhost')
  await call(token, GhostERC20, 'mint', user.wallet.account.address, 7n)
  await user.run(planCommit(user.session, token, 7n))
  slow.node.calls = []
  expect(await balanceOn(paused, token)).toBe(7n)
  expect(Math.min(...logRequests(slow.node).map(({ params }) => Number(params[0].fromBlock)))).toBeGreaterThan(2000)
})

test('a device that is far behind takes the end of the snapshot', async () => {
  const long = longChain(15_000_000)
  const server = await newRelayer(world, { DATA_DIR: newFolder() }, [(await through(long.fault())).node.url])
  const { node, scanner } = await through(long.fault(2000), { relayerUrl: server.url })
  const device = await scanner()
  device.setPaused(true)
  const before = await balanceOn(device)
  long.gapsAfter.push(await height())
  await user.run(planCommit(user.session, usdc, 4n))
  await eventually(async () => (await server.get('/api/snapshot')).block).toBe(15_000_000 + (await height()))
  node.calls = []
  expect(await balanceOn(device)).toBe(before + 4n)
  expect(logRequests(node).length).toBeLessThanOrEqual(2)
})

test('a token in blocks that were skipped and then pruned comes from the snapshot', async () => {
  let oldest = 0
  const relayer = await faultyService(relayerUrl)
  const { scanner } = await through(
    pruned(() => oldest),
    { relayerUrl: relayer.url },
  )
  const devices = [await scanner(), await scanner()]
  for (const device of devices) await device.pool({ chainOnly: true })
  await call(factory, GhostERC20Factory, 'deployToken', 'Gone', 'GONE', 6, keccak256('0x02'))
  await chain.mine({ blocks: 200, interval: 0 })
  oldest = (await height()) - 128
  relayer.fault = () => undefined
  for (const device of devices) expect((await device.pool()).tokens.at(-1).symbol).not.toBe('GONE')

  relayer.fault = (_, forward) => forward()
  await eventually(async () => (await httpClient(relayerUrl).get('/api/snapshot')).block).toBe(await height())
  const { address: token, symbol } = (await devices[0].pool({ complete: true })).tokens.at(-1)
  expect(symbol).toBe('GONE')
  await call(token, GhostERC20, 'enableGhost')
  await call(token, GhostERC20, 'mint', user.wallet.account.address, 9n)
  await user.run(planCommit(user.session, token, 9n))
  expect(await balanceOn(devices[1], token)).toBe(9n)
})

test('a new relayer starts from another’s snapshot on a pruned node, and replaces it where the node has the logs', async () => {
  const oldest = await height()
  const first = httpClient(relayerUrl)
  await eventually(() => first.get('/api/tree-status')).toMatchObject({ latestBlock: oldest })
  const status = await first.get('/api/tree-status')
  const start = async (fault) =>
    newRelayer(world, { SNAPSHOT_URL: relayerUrl, DATA_DIR: newFolder() }, [(await through(fault)).node.url])
  const firstCommit = async (relayer) => (await relayer.get('/api/indexer?limit=1')).events?.[0]

  const onPruned = await start(pruned(() => oldest))
  await eventually(() => onPruned.get('/api/tree-status')).toEqual(status)
  expect(await firstCommit(onPruned)).toMatchObject({ commitment: null })
  const onFull = await start(honest)
  await eventually(() => firstCommit(onFull)).toMatchObject({ commitment: expect.stringMatching(/^0x/) })
})
