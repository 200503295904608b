import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { readdir, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import type { NodePgDatabase } from 'drizzle-orm/node-postgres'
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

/**
 * Nothing here outlives a transaction: no session lock, session setting or named statement. A pooler such as PgBouncer
 * may give each transaction another connection to the server.
 */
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
  })
  // Without listeners, a lost connection would end the process.
  pool.on('error', (error) => log('database connection lost', { error: describeError(error) }))
  pool.on('connect', (client) => client.on('error', () => {}))

  /** Drizzle's own never frees a connection whose `begin` fails, as it does while a pooler has no server. */
  async function transaction<T>(work: (within: NodePgDatabase) => Promise<T>): Promise<T> {
    const client = await pool.connect()
    let isBroken = false
    try {
      // A replica that freezes must not hold a lock for ever.
      await client.query(`begin; set local idle_in_transaction_session_timeout = ${TIMEOUT_MILLISECONDS}`)
      const result = await work(drizzle({ client, ...NAMING }))
      await client.query('commit')
      return result
    } catch (error) {
      await client.query('rollback').catch(() => {
        isBroken = true
      })
      throw error
    } finally {
      client.release(isBroken)
    }
  }

  try {
    // The migrator's own `begin` joins this transaction, and its `commit`, which comes last, lets go of the lock.
    await transaction(async (within) => {
      await within.execute("select pg_advisory_xact_lock(hashtext('ghostlight migrations'))")
      await migrate(within, MIGRATIONS)
    })
    const database = Object.assign(drizzle({ client: pool, ...NAMING }), { transaction })
    return { database: database as unknown as Database, close: () => pool.end() }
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
