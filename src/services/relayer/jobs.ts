import {
  and,
  arrayOverlaps,
  count,
  desc,
  eq,
  gte,
  inArray,
  isNotNull,
  isNull,
  lt,
  max,
  min,
  ne,
  or,
  type SQL,
  sql,
} from 'drizzle-orm'
import { type Hex, keccak256 } from 'viem'
import type { RelayerContext } from './context.ts'
import type { Database } from './database.ts'
import type { GasPrice } from './prices.ts'
import { attempts, jobs } from './tables.ts'

export type Job = typeof jobs.$inferSelect
export type Attempt = typeof attempts.$inferSelect
export type Work = Pick<
  Job,
  | 'nullifier'
  | 'furtherNullifiers'
  | 'effect'
  | 'target'
  | 'data'
  | 'value'
  | 'gas'
  | 'deadline'
  | 'foreignCode'
  | 'coveredGas'
>
type Transaction = Pick<Job, 'nonce' | 'target' | 'data' | 'value' | 'gas'>

type Notes = Pick<Job, 'nullifier' | 'furtherNullifiers'>

export const nullifiersOf = ({ nullifier, furtherNullifiers }: Notes) => [nullifier, ...furtherNullifiers]

/** The jobs that hold any of these nullifiers, in any position. */
export const holdsAny = (nullifiers: string[]) =>
  or(inArray(jobs.nullifier, nullifiers), arrayOverlaps(jobs.furtherNullifiers, nullifiers)) as SQL

/** Totals over the jobs that have not been mined yet. */
export interface Backlog {
  jobs: number
  reserved: bigint
  /** When the oldest of them was admitted. */
  since: Date | null
}

const KEEP_MILLISECONDS = 7 * 24 * 3600 * 1000

export type Jobs = ReturnType<typeof openJobs>

/** The queue. Only assigning a nonce takes a lock. Every other step is idempotent, so any replica may do it. */
export function openJobs({ database, queue, settings: { account }, connection }: RelayerContext) {
  const ours = (...conditions: (SQL | undefined)[]) => and(eq(jobs.queue, queue), ...conditions)

  async function sign({ nonce, target, data, value, gas }: Transaction, { maxFee, tip, besideGas = 0n }: GasPrice) {
    const price = tip === null ? { gasPrice: maxFee } : { maxFeePerGas: maxFee, maxPriorityFeePerGas: tip }
    const raw = await account.signTransaction({
      chainId: connection.chain.id,
      nonce,
      to: target,
      data,
      value,
      gas,
      ...price,
    })
    const attempt = { raw, hash: keccak256(raw), filler: data === '0x', maxFee, tip, createdAt: new Date() }
    return { attempt, reserved: gas * maxFee + besideGas + value }
  }

  async function insert(within: Database, work: Work, nonce: number, price: GasPrice) {
    const { attempt, reserved } = await sign({ ...work, nonce }, price)
    const { hash, createdAt, filler } = attempt
    const status = filler ? 'failed' : 'pending'
    const [job] = await within
      .insert(jobs)
      .values({ ...work, queue, nonce, reserved, status, firstHash: hash, hash, createdAt })
      .returning()
    await within.insert(attempts).values({ ...attempt, job: (job as Job).id, number: 0 })
    return { job: job as Job, raw: attempt.raw }
  }

  const locked = <T>(work: (within: Database) => Promise<T>) =>
    database.transaction(async (within) => {
      await within.execute(sql`select pg_advisory_xact_lock(hashtext(${queue}))`)
      return work(within)
    })

  /** A job that has not failed and shares a nullifier. A confirmed one comes first, since waiting for it is no use. */
  async function liveFor(notes: Notes, within = database): Promise<Job | undefined> {
    const [job] = await within
      .select()
      .from(jobs)
      .where(ours(holdsAny(nullifiersOf(notes)), ne(jobs.status, 'failed')))
      .orderBy(desc(eq(jobs.status, 'confirmed')))
    return job
  }

  async function backlog(within = database): Promise<Backlog> {
    const [totals] = await within
      .select({
        jobs: count(),
        reserved: sql`coalesce(sum(${jobs.reserved}), 0)`.mapWith(BigInt),
        since: min(jobs.createdAt),
      })
      .from(jobs)
      .where(ours(isNull(jobs.block)))
    return totals as Backlog
  }

  return {
    liveFor,
    backlog,

    /** Stores a signed job, unless one of its nullifiers has a live one, which then comes back without `raw`. `check` runs under the lock. */
    add: (work: Work, price: GasPrice, chainNonce: number, check: (within: Database) => Promise<void>) =>
      locked(async (within): Promise<{ job: Job; raw?: Hex }> => {
        const live = await liveFor(work, within)
        if (live) return { job: live }
        await check(within)
        const [last] = await within
          .select({ nonce: max(jobs.nonce) })
          .from(jobs)
          .where(ours())
        return insert(within, work, Math.max(chainNonce, (last?.nonce ?? -1) + 1), price)
      }),

    /** Adds a job that fills a gap: an unused nonce, below our highest, that no job has. */
    addFiller: (filler: Transaction, price: GasPrice) =>
      locked(async (within) => {
        if (await within.$count(jobs, ours(eq(jobs.nonce, filler.nonce)))) return
        const work = {
          ...filler,
          nullifier: '',
          furtherNullifiers: [],
          effect: '',
          deadline: 0,
          foreignCode: null,
          coveredGas: null,
        }
        await insert(within, work, filler.nonce, price)
      }),

    /** Signs and stores the attempt after `last`. Undefined if another replica just did. */
    async addAttempt(last: Attempt, transaction: Transaction, price: GasPrice): Promise<Attempt | undefined> {
      const { attempt, reserved } = await sign(transaction, price)
      return database.transaction(async (within) => {
        const next = { ...attempt, job: last.job, number: last.number + 1 }
        const [added] = await within.insert(attempts).values(next).onConflictDoNothing().returning()
        const shown = attempt.filler ? {} : { hash: attempt.hash, gas: transaction.gas }
        if (added)
          await within
            .update(jobs)
            .set({ reserved, ...shown })
            .where(and(eq(jobs.id, last.job), isNull(jobs.block)))
        return added
      })
    },

    /** Jobs whose nonce is not known to be used, and those that used it in block `since` or later. */
    unsettled: (since?: number) =>
      database
        .select()
        .from(jobs)
        .where(ours(or(isNull(jobs.block), since === undefined ? undefined : gte(jobs.block, since))))
        .orderBy(jobs.nonce),

    /** Jobs that are taken as mined, although the chain's next nonce is `nonce`. */
    minedFrom: (nonce: number) =>
      database
        .select()
        .from(jobs)
        .where(ours(gte(jobs.nonce, nonce), isNotNull(jobs.block))),

    /** Newest first. */
    attemptsOf: ({ id }: Job) =>
      database.select().from(attempts).where(eq(attempts.job, id)).orderBy(desc(attempts.number)),

    /** Changes a job unless another replica changed it since it was read. Returns whether it did. */
    async update({ id, status, blockHash }: Job, changes: Partial<Job>): Promise<boolean> {
      const sameBlock = blockHash ? eq(jobs.blockHash, blockHash) : isNull(jobs.blockHash)
      const unchanged = and(eq(jobs.id, id), eq(jobs.status, status), sameBlock)
      return (await database.update(jobs).set(changes).where(unchanged).returning({ id: jobs.id })).length > 0
    },

    async byHash(hash: Hex): Promise<Job | undefined> {
      const [row] = await database
        .select({ job: jobs })
        .from(attempts)
        .innerJoin(jobs, eq(jobs.id, attempts.job))
        .where(ours(eq(attempts.hash, hash)))
      return row?.job
    },

    countByStatus: () =>
      database
        .select({ status: jobs.status, jobs: count() })
        .from(jobs)
        .where(ours(ne(jobs.nullifier, '')))
        .groupBy(jobs.status),

    prune: () =>
      database
        .delete(jobs)
        .where(ours(isNotNull(jobs.block), lt(jobs.createdAt, new Date(Date.now() - KEEP_MILLISECONDS)))),
  }
}
