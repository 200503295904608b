import { existsSync, readdirSync } from 'node:fs'
import { parseEther, parseTransaction } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { expect, test } from 'vitest'
import { faultyProxy } from '../support/faulty-proxy.ts'
import { startPostgres } from '../support/postgres.ts'
import { eventually, FEE, NOTE, QUICK, spawnService, spendableNotes } from '../support/relayer.ts'
import { createWorld, tempFolder } from '../support/world.ts'

const { chain, connection, url, newWallet } = await createWorld()
const proxy = await faultyProxy(`${url}/rpc`)
const [dataFolder, replicaFolder, postgresFolder] = [tempFolder(), tempFolder(), tempFolder()]
const key = generatePrivateKey()
const address = privateKeyToAddress(key)
await chain.setBalance({ address, value: parseEther('100') })
const settings = { ...QUICK, DEPLOYMENT: `${url}/deployment.json`, RPC_URL: proxy.url, RELAYER_PRIVATE_KEY: key }

// Proving is the slow part, so both tests send the same fifty, each from the same state of the chain.
const spends = []
for (const prove of await spendableNotes(connection, (await newWallet()).mined, 50))
  spends.push(await prove(address, { seconds: 3500 }))
let start = await chain.snapshot()
async function rewind() {
  await chain.revert({ id: start })
  start = await chain.snapshot()
}

/** Kills `victim` when the `count`th transaction from now reaches the node, which gets it only if `delivered`. */
const killAtBroadcast = (victim, count, delivered) =>
  new Promise((killed) => {
    let seen = 0
    proxy.fault = async (call, forward) => {
      if (call.method !== 'eth_sendRawTransaction' || ++seen !== count) return forward(call)
      const reply = delivered ? await forward(call) : { status: 502 }
      killed(await victim.kill())
      return reply
    }
  })

function recordingHashes() {
  const told = spends.map(() => new Set())
  const submitAll = (relayer) =>
    Promise.all(
      spends.map(async (spend, index) => {
        // As the SDK does, it asks again after a failure that may pass: on a busy machine the node can time out.
        let reply = { status: 500 }
        for (let attempt = 0; attempt < 5 && reply?.status >= 500; attempt++)
          reply = await relayer.submit(spend).catch(() => undefined)
        if (reply) told[index].add(reply.body.txHash ?? reply.body.message)
      }),
    )
  return { told, submitAll }
}

async function expectEachLandedOnce(relayer, told) {
  expect(told.map((answers) => [...answers])).toEqual(spends.map(() => [expect.stringMatching(/^0x/)]))
  const statuses = () => Promise.all(told.map(async ([hash]) => (await relayer.status(hash)).status))
  await eventually(statuses, 90_000).toEqual(spends.map(() => 'confirmed'))
  const balances = await Promise.all(spends.map(({ spend }) => chain.getBalance({ address: spend.recipient })))
  expect(balances).toEqual(spends.map(() => NOTE - FEE))
  // Fifty nonces for fifty spends: none was sent twice, and none was filled.
  expect(await chain.getTransactionCount({ address, blockTag: 'pending' })).toBe(50)
  const sent = proxy.calls.filter(({ method }) => method === 'eth_sendRawTransaction')
  expect(Math.max(...sent.map(({ params: [raw] }) => parseTransaction(raw).nonce))).toBe(49)
}

test('50 spends submitted at once, across kill -9 at four points, each land exactly once', async () => {
  const environment = { ...settings, DATA_DIR: dataFolder }
  const { told, submitAll } = recordingHashes()
  const creating = spawnService('relayer', environment)
  await eventually(() => existsSync(dataFolder) && readdirSync(dataFolder).join()).toContain('draft')
  await creating.kill()

  for (const [count, delivered] of [
    [5, false],
    [9, true],
    [12, false],
  ]) {
    const victim = spawnService('relayer', environment)
    const killed = killAtBroadcast(victim, count, delivered)
    await Promise.all([killed, victim.ready.then(submitAll, () => {})])
  }
  expect(await chain.getTransactionCount({ address })).toBeLessThan(50)

  const last = spawnService('relayer', environment)
  const relayer = await last.ready
  await submitAll(relayer)
  await expectEachLandedOnce(relayer, told)
  await expect(spawnService('relayer', environment).ready).rejects.toThrow(/exit 1: Another relayer .* DATABASE_URL/)
  expect(await last.kill('SIGTERM')).toEqual([0, null])
})

test('two replicas on PostgreSQL share one queue, and outlive each other and the server', async () => {
  await rewind()
  proxy.calls = []
  const postgres = await startPostgres(postgresFolder)
  const environment = { ...settings, DATA_DIR: replicaFolder, DATABASE_URL: postgres.url }
  const replicas = [spawnService('relayer', environment), spawnService('relayer', environment)]
  const [first, second] = await Promise.all(replicas.map(({ ready }) => ready))
  const { told, submitAll } = recordingHashes()
  await Promise.all([killAtBroadcast(replicas[0], 25, false), submitAll(first), submitAll(second)])
  await expectEachLandedOnce(second, told)

  await postgres.stop()
  expect(await second.call('/api/health')).toMatchObject({
    status: 503,
    body: { status: 'unhealthy', chains: [{ problems: ['DATABASE_DOWN'] }] },
  })
  const { status, body } = await second.submit(spends[0])
  expect([status, body.code, body.details]).toEqual([500, 'SERVER_ERROR', { requestId: expect.any(String) }])
  await postgres.start()
  await eventually(async () => (await second.submit(spends[0])).body.txHash).toBe([...told[0]][0])
})
