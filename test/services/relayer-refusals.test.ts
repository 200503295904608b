// A node that does not take a transaction. The error texts are those of geth, Besu and Nethermind.
import { parseEther, parseTransaction } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { afterEach, expect, test } from 'vitest'
import { sleep } from '../../src/sdk/core/async.ts'
import { faultyProxy } from '../support/faulty-proxy.ts'
import { startPostgres } from '../support/postgres.ts'
import {
  accepted,
  eventually,
  FEE,
  NOTE,
  QUICK,
  reaches,
  refusing,
  relayerFactory,
  spawnService,
  spendableNotes,
} from '../support/relayer.ts'
import { createWorld, tempFolder } from '../support/world.ts'

const world = await createWorld()
const { chain, connection, url } = world
const newRelayer = await relayerFactory()
const [proxy, otherProxy] = [await faultyProxy(`${url}/rpc`), await faultyProxy(`${url}/rpc`)]
const wallet = await world.newWallet()
const [replicaFolder, postgresFolder] = [tempFolder(), tempFolder()]
const HURRIED = { BUMP_AFTER_SECONDS: '1' }

const spendsFor = async (address, count) =>
  Promise.all((await spendableNotes(connection, wallet.mined, count)).map((prove) => prove(address)))
const paid = ({ spend }) => chain.getBalance({ address: spend.recipient })
const rpcError = (message, code = -32000) => ({ error: { code, message } })
const FEE_CAP = rpcError('tx fee (1.20 ether) exceeds the configured cap (1.00 ether)')
const isSend = ({ method }) => method === 'eth_sendRawTransaction'
const isFiller = (call) => isSend(call) && !parseTransaction(call.params[0]).data
const healthOf = async (relayer) => (await relayer.get('/api/health')).chains[0]

afterEach(async () => {
  proxy.fault = (call, forward) => forward(call)
  proxy.calls = []
  await chain.setAutomine(true)
  await chain.mine({ blocks: 1 })
})

test.each([
  ['a JSON-RPC error', FEE_CAP],
  ['HTTP 403', { status: 403 }],
])('a transaction that is refused with %s fails, and the job behind it lands', async (_, reply) => {
  const relayer = await newRelayer(world, HURRIED, [proxy.url])
  const [refused, next] = await spendsFor(relayer.address, 2)
  proxy.fault = refusing(refused, reply)
  const hashes = [await accepted(relayer, refused), await accepted(relayer, next)]
  await reaches(relayer, hashes[0], { status: 'failed', reason: 'NodeRefused' })
  await reaches(relayer, hashes[1], { status: 'confirmed' })
  expect([await paid(refused), await chain.getTransactionCount(relayer)]).toEqual([0n, 2])
  expect(await healthOf(relayer)).toMatchObject({ status: 'healthy', oldestJobSeconds: 0 })

  proxy.fault = (call, forward) => forward(call)
  await reaches(relayer, await accepted(relayer, refused), { status: 'confirmed' })
})

test.each([
  ['HTTP 503', { status: 503 }],
  ['a JSON-RPC error', rpcError('txpool is full')],
])('a node that answers every transaction with %s fails no job, and health reports the wait', async (_, reply) => {
  const relayer = await newRelayer(world, { ...HURRIED, MAX_JOB_SECONDS: '6' }, [proxy.url])
  const [spend] = await spendsFor(relayer.address, 1)
  proxy.fault = (call, forward) => (isSend(call) ? reply : forward(call))
  const hash = await accepted(relayer, spend)
  await eventually(() => healthOf(relayer)).toMatchObject({ status: 'degraded', problems: ['QUEUE_STUCK'] })
  expect((await healthOf(relayer)).oldestJobSeconds).toBeGreaterThan(6)
  const [, age] = (await relayer.get('/metrics')).match(/^ghostlight_relayer_oldest_job_seconds (\d+)$/m)
  expect(Number(age)).toBeGreaterThan(6)
  expect((await relayer.status(hash)).status).toBe('pending')

  // The outage ends between two rounds, and the next round must offer the spend before any filler.
  let isOver = false
  proxy.fault = async (call, forward) => {
    if (call.method === 'eth_getTransactionCount') isOver = true
    return isSend(call) && !isOver ? reply : forward(call)
  }
  await reaches(relayer, hash, { status: 'confirmed' })
  expect([await paid(spend), await chain.getTransactionCount(relayer)]).toEqual([NOTE - FEE, 1])
})

test.each(['AlreadyKnown', 'wording that no list has'])(
  'a node that holds the transaction and answers “%s” is not refusing it',
  async (message) => {
    const relayer = await newRelayer(world, HURRIED, [proxy.url])
    const [spend] = await spendsFor(relayer.address, 1)
    await chain.setAutomine(false)
    proxy.fault = (call, forward) => forward(call).then((reply) => (isSend(call) ? rpcError(message) : reply))
    const hash = await accepted(relayer, spend)
    await sleep(7000)
    expect(proxy.calls.filter(isFiller)).toEqual([])
    await eventually(() => chain.mine({ blocks: 1 }).then(() => relayer.status(hash))).toMatchObject({
      status: 'confirmed',
    })
  },
)

test('a refused transaction is pending until its nonce is used, so one that lands by another road is confirmed', async () => {
  const relayer = await newRelayer(world, HURRIED, [proxy.url])
  const [spend] = await spendsFor(relayer.address, 1)
  const refuse = refusing(spend, FEE_CAP)
  proxy.fault = (call, forward) => (isFiller(call) ? { result: `0x${'0'.repeat(64)}` } : refuse(call, forward))
  const hash = await accepted(relayer, spend)
  await eventually(() => proxy.calls.some(isFiller)).toBe(true)
  expect((await relayer.status(hash)).status).toBe('pending')
  await chain.sendRawTransaction({ serializedTransaction: proxy.calls.find(isSend).params[0] })
  await reaches(relayer, hash, { status: 'confirmed', txHash: hash, reason: null })
})

test('a replica is killed while it sends the filler, and the other one fails the job with one nonce', async () => {
  const key = generatePrivateKey()
  const address = privateKeyToAddress(key)
  await chain.setBalance({ address, value: parseEther('100') })
  const postgres = await startPostgres(postgresFolder)
  const nodes = [proxy, otherProxy]
  const shared = {
    ...QUICK,
    ...HURRIED,
    DEPLOYMENT: url,
    RELAYER_PRIVATE_KEY: key,
    DATA_DIR: replicaFolder,
    DATABASE_URL: postgres.url,
  }
  const replicas = nodes.map((node) => spawnService('relayer', { ...shared, RPC_URL: node.url }))
  const [refused, next] = await spendsFor(address, 2)
  const clients = await Promise.all(replicas.map(({ ready }) => ready))

  const refuse = refusing(refused, FEE_CAP)
  let victim: number | undefined
  for (const [index, node] of nodes.entries())
    node.fault = (call, forward) => {
      if (isFiller(call)) victim ??= index
      return victim === index ? replicas[index].kill().then(() => ({ status: 502 })) : refuse(call, forward)
    }
  const hashes = [await accepted(clients[0], refused)]
  await eventually(() => victim).toBeDefined()
  const survivor = clients[1 - victim]
  hashes.push(await accepted(survivor, next))
  await reaches(survivor, hashes[0], { status: 'failed', reason: 'NodeRefused' })
  await reaches(survivor, hashes[1], { status: 'confirmed' })
  expect([await paid(refused), await chain.getTransactionCount({ address })]).toEqual([0n, 2])
})
