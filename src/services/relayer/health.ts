import { cancellable } from '../../sdk/core/async.ts'
import { recentLostGas } from './back-off.ts'
import type { RelayerContext } from './context.ts'
import type { Fees } from './fees.ts'
import type { Indexer } from './indexer.ts'
import type { Jobs } from './jobs.ts'
import { larger, marketPrice } from './prices.ts'

const CHECK_MILLISECONDS = 4000

export type Health = Awaited<ReturnType<typeof checkHealth>>

/** Looks at the chain and the database now, and names what is wrong. */
export async function checkHealth(context: RelayerContext, jobs: Jobs, indexer: Indexer, fees: Fees) {
  const { settings, connection } = context
  const { client, chain } = connection
  const maxGas = context.spendGas.maxGas()
  const signal = AbortSignal.timeout(CHECK_MILLISECONDS)
  const orNothing = <T>(work: Promise<T>) => cancellable(work, signal).catch(() => undefined)
  const [onChain, backlog, lostGas, isRateStale] = await Promise.all([
    orNothing(Promise.all([client.getBlockNumber(), client.getBalance(settings.account), marketPrice(client)])),
    orNothing(jobs.backlog()),
    orNothing(recentLostGas(context)),
    orNothing(fees.isAnyStale()),
  ])
  const [head, balance, market] = onChain ?? []
  const progress = indexer.progress()
  const enough = larger(settings.lowBalance, (backlog?.reserved ?? 0n) + maxGas * (market?.maxFee ?? 0n))
  const oldestJobSeconds = backlog?.since ? Math.max(0, Math.floor((Date.now() - backlog.since.getTime()) / 1000)) : 0
  const found = {
    RPC_DOWN: !onChain,
    DATABASE_DOWN: !backlog,
    LOW_BALANCE: balance !== undefined && balance < enough,
    INDEX_LAGGING: !progress || progress.lagSeconds > settings.maxLagSeconds,
    QUEUE_STUCK: oldestJobSeconds > settings.maxJobSeconds,
    LOSS_LIMIT: !!lostGas && lostGas + maxGas > settings.maxLostGas,
    STALE_RATE: !!isRateStale,
  }
  const problems = (Object.keys(found) as (keyof typeof found)[]).filter((problem) => found[problem])
  return {
    chainId: chain.id,
    status: !onChain || !backlog ? 'unhealthy' : problems.length > 0 ? 'degraded' : 'healthy',
    problems,
    latestBlock: head === undefined ? null : Number(head),
    indexedBlock: progress?.block ?? null,
    balance: balance === undefined ? null : String(balance),
    pendingJobs: backlog?.jobs ?? null,
    oldestJobSeconds: backlog ? oldestJobSeconds : null,
    lostGas: lostGas === undefined ? null : Number(lostGas),
  } as const
}
