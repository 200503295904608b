// Replicas on a real PostgreSQL, behind Debian's PgBouncer in transaction mode.
import { sql } from 'drizzle-orm'
import { keccak256, parseEther } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { expect, onTestFinished, test, vi } from 'vitest'
import { postJson } from '../../src/sdk/service/request.ts'
import { openDatabase } from '../../src/services/relayer/database.ts'
import { startRelayer } from '../../src/services/relayer/relayer.ts'
import { readRelayerSettings } from '../../src/services/relayer/settings.ts'
import { shareLimits } from '../../src/services/relayer/shared-limits.ts'
import { requestCounts } from '../../src/services/relayer/tables.ts'
import { startPostgres } from '../support/postgres.ts'
import { accepted, eventually, httpClient, QUICK, reaches, spendableNotes } from '../support/relayer.ts'
import { startPgBouncer } from '../support/servers.ts'
import { createWorld, tempFolder } from '../support/world.ts'

const { chain, connection, deployment, newWallet } = await createWorld()
const folders = Array.from({ length: 4 }, tempFolder)
const key = keccak256('0x01')
const account = privateKeyToAccount(key)
await chain.setBalance({ address: account.address, value: parseEther('100') })
const log = () => {}

/** Two replicas' connections, which migrate a new database at the same time. */
async function pooledDatabases(waitSeconds) {
  const folder = folders.pop()
  const postgres = await startPostgres(folder)
  const databaseUrl = await startPgBouncer(folder, postgres.url, waitSeconds)
  const opened = await Promise.all([0, 1].map(() => openDatabase({ databaseUrl }, log)))
  for (const { close } of opened) onTestFinished(close)
  return { folder, postgres, databaseUrl, databases: opened.map(({ database }) => database) }
}

async function startReplicas(environment = {}) {
  const { folder, databaseUrl, databases, postgres } = await pooledDatabases()
  const replicas = []
  for (const [at, database] of databases.entries()) {
    const own = { DATA_DIR: `${folder}/${at}`, DATABASE_URL: databaseUrl, RELAYER_PRIVATE_KEY: key }
    const settings = readRelayerSettings({ ...QUICK, ...own, ...environment }, 18)
    const { url, stop } = await startRelayer(deployment, settings, database, log)
    onTestFinished(stop)
    replicas.push(httpClient(url))
  }
  return { replicas, databases, postgres }
}

/** Keeps a test within one of the clock's minutes. */
function stopClock(now = Date.now()) {
  const clock = vi.spyOn(Date, 'now').mockReturnValue(now)
  onTestFinished(() => clock.mockRestore())
  return clock
}

test('replicas share one queue, and leave no lock or setting on a pooled connection', async () => {
  const { replicas, databases } = await startReplicas()
  const spends = []
  for (const prove of await spendableNotes(connection, (await newWallet()).mined, 2))
    spends.push(await prove(account.address))
  const hashes = await Promise.all(replicas.map((one) => Promise.all(spends.map((spend) => accepted(one, spend)))))
  expect(hashes[0]).toEqual(hashes[1])
  for (const hash of hashes[0]) await reaches(replicas[1], hash, { status: 'confirmed' })
  expect(await chain.getTransactionCount(account)).toBe(2)

  const timeout = async (within) =>
    Object.values((await within.execute('show idle_in_transaction_session_timeout')).rows[0])
  const [database] = databases
  expect(await database.transaction(timeout)).toEqual(['15s'])
  expect([await timeout(database), await timeout(database)]).toEqual([['0'], ['0']])
  expect((await database.execute("select * from pg_locks where locktype = 'advisory'")).rows).toEqual([])
})

test('replicas count a client together, store no address, and count alone without the database', async () => {
  const limits = { RATE_LIMIT: '10', SUBMIT_RATE_LIMIT: '3', TRUST_PROXY: '127.0.0.1' }
  const { replicas, databases, postgres } = await startReplicas(limits)
  const now = Date.now()
  const clock = stopClock(now)
  async function served(count, client, path = '/nothing', request = (headers) => ({ headers })) {
    const ask = (_, at) => replicas[at % 2].call(path, request({ 'X-Forwarded-For': client }))
    return (await Promise.all(Array.from({ length: count }, ask))).filter(({ status }) => status !== 429).length
  }
  expect(await served(30, '203.0.113.7')).toBe(10)
  expect(await served(8, '203.0.113.8', '/api/submit-reveal', (headers) => postJson({}, headers))).toBe(3)

  const inserts = databases.map((database) => vi.spyOn(database, 'insert'))
  expect(await served(30, '203.0.113.7')).toBe(0)
  expect(inserts.flatMap(({ mock }) => mock.calls)).toEqual([])

  const rows = await databases[0].select().from(requestCounts)
  const endsAt = now - (now % 60_000) + 60_000
  const row = { slot: expect.any(Number), tag: expect.stringMatching(/^[0-9a-f]{16}$/), requests: expect.any(Number) }
  expect(rows).toEqual(Array(3).fill({ ...row, endsAt }))

  clock.mockReturnValue(endsAt)
  expect(await served(30, '203.0.113.7')).toBe(10)
  const later = await databases[0].select().from(requestCounts).where(sql`ends_at > ${endsAt}`)
  expect(later).toHaveLength(1)
  expect(rows.map(({ tag }) => tag)).not.toContain(later[0].tag)

  await postgres.stop()
  expect(await served(30, '203.0.113.9')).toBe(20)
  await postgres.start()
})

test('a flood from many clients takes two queries, cannot outgrow the table, and costs no other client', async () => {
  const [database] = (await pooledDatabases()).databases
  const clock = stopClock(0)
  async function newCounter() {
    const shared = await shareLimits({ database, queue: 'queue', settings: { account }, log }, 64)
    onTestFinished(shared.stop)
    return shared.counterOf('requests')
  }
  const count = await newCounter()
  const inserts = vi.spyOn(database, 'insert')
  const flood = (name, endsAt) => Promise.all(Array.from({ length: 5000 }, (_, at) => count(`${name} ${at}`, endsAt)))
  expect((await flood('first', 60_000)).filter(Boolean)).toEqual(Array(64).fill(1))
  expect([inserts.mock.calls.length, await database.$count(requestCounts)]).toEqual([2, 64])
  expect((await flood('second', 60_000)).filter(Boolean)).toEqual([])
  expect(await count('first 0', 60_000)).toBe(2)
  // The next minute takes the slots over.
  expect((await flood('second', 120_000)).filter(Boolean)).toEqual(Array(64).fill(1))

  clock.mockReturnValue(120_000)
  await newCounter()
  await eventually(() => database.$count(requestCounts)).toBe(0)
})

test('transactions that fail while the pooler has no server use up no connections', async () => {
  const { postgres, databases } = await pooledDatabases(4)
  const [database] = databases
  const ask = () => database.transaction((within) => within.execute('select 1')).then(Boolean, () => false)
  const all = () => Promise.all(Array.from({ length: 10 }, ask))
  await all()
  await postgres.stop()
  expect(await all()).toEqual(Array(10).fill(false))
  await postgres.start()
  await eventually(ask).toBe(true)
})
