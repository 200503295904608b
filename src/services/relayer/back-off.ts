// A transaction that reverts pays no fee. These rules bound what repeating one can cost the relayer.
import { and, desc, eq, gt, isNotNull, isNull, type SQL, sql } from 'drizzle-orm'
import { ServiceError } from '../http/errors.ts'
import type { RelayerContext } from './context.ts'
import type { Database } from './database.ts'
import { holdsAny, nullifiersOf, type Work } from './jobs.ts'
import { jobs } from './tables.ts'

const DAY_MILLISECONDS = 24 * 3600 * 1000
/** A good record has more paid jobs than this for each loss. */
const PAID_JOBS_PER_LOSS = 10

/** Any user can cause these failures while paying any contract, so they do not count against that contract. */
export const NOT_CAUSED_BY_CONTRACTS = ['NullifierAlreadySpent', 'InstructionUsed', 'DeadlinePassed', 'NodeRefused']

const backingOff = (message: string, details?: { retryAfter: number }) =>
  new ServiceError('SERVICE_UNAVAILABLE', message, { reason: 'BACKING_OFF', ...details })

async function sumOf(within: Database, column: typeof jobs.gas | typeof jobs.lostGas, condition: SQL | undefined) {
  const [row] = await within
    .select({ total: sql`coalesce(sum(${column}), 0)`.mapWith(BigInt) })
    .from(jobs)
    .where(condition)
  return row?.total ?? 0n
}

/** The gas that jobs which call foreign code have used unpaid in the last day. */
export const recentLostGas = ({ queue, database }: RelayerContext, within = database) =>
  sumOf(
    within,
    jobs.lostGas,
    and(eq(jobs.queue, queue), isNotNull(jobs.foreignCode), gt(jobs.lostAt, new Date(Date.now() - DAY_MILLISECONDS))),
  )

/** Refuses work that is too like an earlier loss. Call it under the queue's lock, so that racing requests see each other. */
export async function checkBackOff(context: RelayerContext, within: Database, work: Work) {
  const { foreignCode, gas } = work
  const { queue, settings } = context
  const ours = (...conditions: SQL[]) => and(eq(jobs.queue, queue), ...conditions)
  const lossesOf = (condition: SQL) =>
    within
      .select({ at: jobs.lostAt, reason: jobs.reason })
      .from(jobs)
      .where(ours(condition, isNotNull(jobs.lostAt)))
      .orderBy(desc(jobs.lostAt))

  /** The wait runs from the newest loss, and doubles with each one. */
  function checkWait(losses: { at: Date | null }[], what: string) {
    const [newest] = losses
    if (!newest?.at) return
    const wait = 1000 * settings.backOffSeconds * 2 ** Math.min(losses.length - 1, 20)
    const retryAfter = Math.ceil((newest.at.getTime() + wait - Date.now()) / 1000)
    if (retryAfter > 0)
      throw backingOff(`An earlier transaction with ${what} failed at the relayer’s cost.`, { retryAfter })
  }

  // A note's first failure may be bad luck, so it can be tried again at once.
  for (const nullifier of nullifiersOf(work))
    checkWait((await lossesOf(holdsAny([nullifier]))).slice(0, -1), 'this note')
  if (!foreignCode) return

  const sameCode = eq(jobs.foreignCode, foreignCode)
  const losses = await lossesOf(sameCode)
  checkWait(
    losses.filter(({ reason }) => !NOT_CAUSED_BY_CONTRACTS.includes(reason ?? '')),
    'these contracts',
  )

  // New notes and contracts are cheap, so all foreign code shares one budget. Unmined jobs count as if they will fail.
  const atRisk = await sumOf(within, jobs.gas, ours(isNotNull(jobs.foreignCode), isNull(jobs.block)))
  if ((await recentLostGas(context, within)) + atRisk + gas <= settings.maxLostGas) return

  // Contracts with a good record go on, one job at a time, so that whoever used up the budget does not shut them out.
  // Every loss counts here, because a contract can fake the reason.
  const paidJobs = await within.$count(jobs, ours(sameCode, eq(jobs.status, 'confirmed'), isNull(jobs.lostAt)))
  if (
    paidJobs <= PAID_JOBS_PER_LOSS * losses.length ||
    (await within.$count(jobs, ours(sameCode, isNull(jobs.block)))) > 0
  )
    throw backingOff('The relayer is at its limit for transactions that call other people’s contracts.')
}
