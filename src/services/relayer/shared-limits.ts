import { createHmac } from 'node:crypto'
import { inArray, lte, sql } from 'drizzle-orm'
import { cancellable, sleep } from '../../sdk/core/async.ts'
import type { SharedCounter } from '../http/rate-limit.ts'
import { describeError } from '../log.ts'
import { startLoop } from '../loop.ts'
import type { RelayerContext } from './context.ts'
import { requestCounts } from './tables.ts'

/** The most rows that the table can have. A client whose slot is taken is counted by each replica alone. */
const SLOTS = 2 ** 18
/** Between two queries. The requests that arrive meanwhile share the next one. */
const GAP_MILLISECONDS = 20
/** How long requests wait for the database, and how long it is left alone after a failure. */
const PATIENCE_MILLISECONDS = 3000
const PRUNE_MILLISECONDS = 60_000

/** One client's requests that wait for their numbers. */
interface Waiting {
  tag: string
  endsAt: number
  answers: ((count: number | undefined) => void)[]
}
type Batch = Map<number, Waiting>

type Context = Pick<RelayerContext, 'database' | 'queue' | 'log'> & {
  settings: Pick<RelayerContext['settings'], 'account'>
}

/** Counts requests in the database, for all replicas. While it does not answer, each replica counts alone. */
export async function shareLimits({ database, queue, settings, log }: Context, slots = SLOTS) {
  // Signing is deterministic, so replicas agree on this secret, and nobody can try addresses without their key.
  const secret = await settings.account.signMessage({
    message: `Ghostlight: the secret of the rate limits of ${queue}`,
  })
  let waiting: Batch = new Map()
  let counting: Promise<void> | undefined
  let isPaused = false
  let hasFailed = false

  /** Returns the new totals by slot, without the slots that another client holds. */
  async function add(batch: Batch) {
    const rows = [...batch].map(([slot, { tag, endsAt, answers }]) => ({ slot, tag, endsAt, added: answers.length }))
    const { slot, tag, requests, endsAt } = requestCounts
    const totals = await database
      .insert(requestCounts)
      // One parameter for any number of rows, and in order, so that two replicas cannot deadlock.
      .select(
        sql`select * from json_to_recordset(${JSON.stringify(rows)}::json)
          as batch(slot integer, tag text, added bigint, "endsAt" bigint) order by slot`,
      )
      .onConflictDoUpdate({
        target: slot,
        set: {
          tag: sql`excluded.tag`,
          requests: sql`excluded.requests + case when ${tag} = excluded.tag then ${requests} else 0 end`,
          endsAt: sql`excluded.ends_at`,
        },
        setWhere: sql`${tag} = excluded.tag or ${endsAt} < excluded.ends_at`,
      })
      .returning({ slot, requests })
    return new Map(totals.map((row) => [row.slot, row.requests]))
  }

  function takeWaiting() {
    const batch = waiting
    waiting = new Map()
    return batch
  }

  function answerAll(batch: Batch, totals?: Map<number, number>) {
    for (const [slot, { answers }] of batch) {
      const total = totals?.get(slot)
      for (const [at, answer] of answers.entries()) answer(total && total - answers.length + at + 1)
    }
  }

  async function countWaiting() {
    while (waiting.size > 0) {
      const batch = takeWaiting()
      const query = add(batch)
      try {
        answerAll(batch, await cancellable(query, AbortSignal.timeout(PATIENCE_MILLISECONDS)))
        if (hasFailed) log('sharing the rate limits recovered')
        hasFailed = false
        await sleep(GAP_MILLISECONDS)
      } catch (error) {
        if (!hasFailed) log('sharing the rate limits failed', { error: describeError(error) })
        hasFailed = isPaused = true
        for (const unanswered of [batch, takeWaiting()]) answerAll(unanswered)
        // Not before this query has ended, so that a stalled database never holds two of the queue's connections.
        const resume = () => {
          isPaused = false
        }
        query.catch(() => {}).then(() => setTimeout(resume, PATIENCE_MILLISECONDS).unref())
      }
    }
    counting = undefined
  }

  /** `name` tells the limits apart. */
  const counterOf =
    (name: string): SharedCounter =>
    async (client, endsAt) => {
      // With the minute in it, a client's rows cannot be linked to each other.
      const digest = createHmac('sha256', secret).update(`${name} ${endsAt} ${client}`).digest()
      const [slot, tag] = [digest.readUInt32BE() % slots, digest.toString('hex', 4, 12)]
      const entry = waiting.get(slot) ?? { tag, endsAt, answers: [] }
      if (isPaused || entry.tag !== tag) return undefined
      waiting.set(slot, entry)
      const count = new Promise<number | undefined>((answer) => entry.answers.push(answer))
      counting ??= countWaiting()
      return count
    }

  async function prune() {
    const { slot, endsAt } = requestCounts
    // It waits for no row, so it cannot deadlock with a count.
    const over = database.select({ slot }).from(requestCounts).where(lte(endsAt, Date.now()))
    await database.delete(requestCounts).where(inArray(slot, over.for('update', { skipLocked: true })))
  }
  const pruning = startLoop('pruning the rate limits', prune, PRUNE_MILLISECONDS, log)

  return { counterOf, stop: () => Promise.all([pruning.stop(), counting]) }
}
