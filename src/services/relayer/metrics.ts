import type { OpenAPIHono } from '@hono/zod-openapi'
import { routePath } from 'hono/route'
import { Gauge, Histogram, Registry } from 'prom-client'
import type { Health } from './health.ts'
import type { Indexer } from './indexer.ts'
import type { Jobs } from './jobs.ts'

/**
 * Times the routes that are added after it, and returns the handler of `/metrics`. Labels never hold a request's
 * values.
 */
export function createMetrics(app: OpenAPIHono, jobs: Jobs, indexer: Indexer, health: () => Promise<Health>) {
  const registry = new Registry()
  const named = (name: string, help: string) => ({ name: `ghostlight_relayer_${name}`, help, registers: [registry] })
  const requests = new Histogram({
    ...named('request_duration_seconds', 'Time taken by requests'),
    labelNames: ['route', 'status'],
  })
  const byStatus = new Gauge({ ...named('jobs', 'Jobs of the last week'), labelNames: ['status'] })
  const healthy = new Gauge(named('healthy', '1 unless degraded or unhealthy'))
  const problems = new Gauge({ ...named('problem', '1 for each problem that health reports'), labelNames: ['problem'] })
  const balance = new Gauge(named('balance_wei', 'Coin in the relayer’s account'))
  const lag = new Gauge(named('index_lag_seconds', 'Time since the index was last checked against the chain'))
  const oldestJob = new Gauge(named('oldest_job_seconds', 'Age of the oldest unmined job, or 0'))
  const lostGas = new Gauge(named('lost_gas', 'Unpaid gas of the last day that counts towards MAX_LOST_GAS'))
  const notes = new Gauge(named('notes', 'Leaves in the tree'))
  const memory = new Gauge(named('resident_memory_bytes', 'Resident memory of the process'))

  app.use(async (context, next) => {
    const stop = requests.startTimer()
    await next()
    stop({ route: routePath(context, -1), status: context.res.status })
  })

  return async () => {
    const [report, counts] = await Promise.all([health(), jobs.countByStatus().catch(() => undefined)])
    for (const status of counts ? ['pending', 'confirmed', 'failed'] : [])
      byStatus.set({ status }, counts?.find((row) => row.status === status)?.jobs ?? 0)
    healthy.set(Number(report.status === 'healthy'))
    problems.reset()
    for (const problem of report.problems) problems.set({ problem }, 1)
    balance.set(Number(report.balance ?? Number.NaN))
    oldestJob.set(report.oldestJobSeconds ?? Number.NaN)
    lostGas.set(report.lostGas ?? Number.NaN)
    lag.set(indexer.progress()?.lagSeconds ?? Infinity)
    notes.set(indexer.index.tree.size)
    memory.set(process.memoryUsage.rss())
    return { text: await registry.metrics(), contentType: registry.contentType }
  }
}
