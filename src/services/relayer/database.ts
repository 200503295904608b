import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { readdir, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import type { PgDatabase, PgQueryResultHKT } from 'drizzle-orm/pg-core'
import { GhostError } from '../../protocol/error.ts'
import { lockFolder } from '../folder-lock.ts'
import { describeError, type Log } from '../log.ts'

export type Database = PgDatabase<PgQueryResultHKT>

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url))
const MIGRATIONS = { migrationsFolder: beside('migrations') }
const NAMING = { casing: 'snake_case' } as const
const TIMEOUT_MILLISECONDS = 15_000

/** Made aside and then moved, because PGlite can never open a folder whose making was interrupted. */
async function createEmbedded(folder: string) {
  const prefix = `${basename(folder)}.draft-`
  for (const name of await readdir(dirname(folder))) {
    if (name.startsWith(prefix)) await rm(join(dirname(folder), name), { recursive: true, force: true }).catch(() => {})
  }
  const draft = join(dirname(folder), prefix + process.pid)
  await promisify(execFile)(process.execPath, ['--liftoff-only', beside('create-database.mjs'), draft])
  await rename(draft, folder)
}

async function openEmbedded(folder: string) {
  // PGlite has no lock of its own, and a second process would ruin the data.
  const release = await lockFolder(
    `${folder}.pid`,
    (holder) => `Another relayer (process ${holder}) is using ${folder}. Replicas need DATABASE_URL.`,
  )
  try {
    const [{ PGlite }, { drizzle }, { migrate }] = await Promise.all([
      import('@electric-sql/pglite'),
      import('drizzle-orm/pglite'),
      import('drizzle-orm/pglite/migrator'),
      existsSync(folder) || createEmbedded(folder),
    ])
    // The default buffers cost 450 MB of memory.
    const startParams = [...PGlite.defaultStartParams, '-c', 'shared_buffers=8MB', '-c', 'max_wal_size=64MB']
    const client = await PGlite.create(folder, { startParams })
    const database = drizzle({ client, ...NAMING })
    await migrate(database, MIGRATIONS)
    return { database: database as unknown as Database, close: () => client.close().finally(release) }
  } catch (error) {
    await release()
    throw error
  }
}

async function openServer(connectionString: string, log: Log) {
  const [{ default: pg }, { drizzle }, { migrate }] = await Promise.all([
    import('pg'),
    import('drizzle-orm/node-postgres'),
    import('drizzle-orm/node-postgres/migrator'),
  ])
  const pool = new pg.Pool({
    connectionString,
    connectionTimeoutMillis: TIMEOUT_MILLISECONDS,
    query_timeout: 2 * TIMEOUT_MILLISECONDS,
    // A replica that freezes must not hold the queue's lock for ever.
    idle_in_transaction_session_timeout: TIMEOUT_MILLISECONDS,
  })
  // Without listeners, a lost connection would end the process.
  pool.on('error', (error) => log('database connection lost', { error: describeError(error) }))
  pool.on('connect', (client) => client.on('error', () => {}))
  try {
    const client = await pool.connect()
    try {
      await client.query("select pg_advisory_lock(hashtext('ghostlight migrations'))")
      await migrate(drizzle({ client }), MIGRATIONS)
    } finally {
      // Closing the connection lets go of the lock.
      client.release(true)
    }
    return { database: drizzle({ client: pool, ...NAMING }) as unknown as Database, close: () => pool.end() }
  } catch (error) {
    await pool.end()
    throw error
  }
}

/** PostgreSQL at `databaseUrl`, or else PGlite in `databaseFolder`, brought up to the newest migration. */
export async function openDatabase(settings: { databaseUrl?: string; databaseFolder: string }, log: Log) {
  const { databaseUrl, databaseFolder } = settings
  try {
    return await (databaseUrl ? openServer(databaseUrl, log) : openEmbedded(databaseFolder))
  } catch (cause) {
    if (cause instanceof GhostError) throw cause
    const where = databaseUrl ? 'at DATABASE_URL' : `in ${databaseFolder}`
    const reason = describeError(cause).replace(/^UNKNOWN: /, '')
    throw new GhostError('STORAGE_FAILED', `The relayer’s database ${where} cannot be opened (${reason}).`, { cause })
  }
}
