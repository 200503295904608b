import { connect, type Network, storagePrefix } from '../../sdk/chain/connection.ts'
import type { Deployment } from '../../sdk/config/deployment.ts'
import { createCleanUp } from '../clean-up.ts'
import { createServiceApp, serveOpenApi } from '../http/app.ts'
import { listen } from '../http/listen.ts'
import { rateLimit } from '../http/rate-limit.ts'
import type { Log } from '../log.ts'
import { startLoop } from '../loop.ts'
import { addAboutRoutes } from './about-routes.ts'
import { createAdmission } from './admission.ts'
import type { RelayerContext } from './context.ts'
import type { Database } from './database.ts'
import { createFees } from './fees.ts'
import { checkHealth } from './health.ts'
import { addIndexRoutes } from './index-routes.ts'
import { type Indexer, startAppIndexers, startIndexer } from './indexer.ts'
import { openJobs } from './jobs.ts'
import { createMetrics } from './metrics.ts'
import { createSender } from './sender.ts'
import type { RelayerSettings } from './settings.ts'
import { shareLimits } from './shared-limits.ts'
import { addSnapshotRoutes } from './snapshot-routes.ts'
import { createSpendGas } from './spend-gas.ts'
import { addSpendRoutes } from './spend-routes.ts'

const PRUNE_MILLISECONDS = 600_000
/** How many times less often the chain is read while nothing happens. A request ends the wait. */
const IDLE_SLOWDOWN = 30
/** A client may read the whole snapshot this often in a minute, however long it is. */
const SNAPSHOTS_PER_MINUTE = 2

/** Starts a relayer on an open database, which stays the caller's to close. */
export async function startRelayer(deployment: Deployment, settings: RelayerSettings, database: Database, log: Log) {
  const connection = await connect(deployment)
  const queue = `${storagePrefix(connection.network)}/${settings.account.address}`
  const spendGas = createSpendGas(settings, connection.client)
  const context: RelayerContext = { settings, connection, database, queue, spendGas, log }
  const fees = createFees(context)
  const jobs = openJobs(context)
  const sender = createSender(context, jobs)

  const cleanUp = createCleanUp()
  const { pollMilliseconds: shortest, maxLagSeconds } = settings
  // An idle index must not look like a lagging one.
  const pauses = { shortest, longest: Math.max(shortest, Math.min(IDLE_SLOWDOWN * shortest, 500 * maxLagSeconds)) }
  const indexer = startIndexer(context, connection.network, pauses)
  const indexers = new Map<Network['kind'], Indexer>([['tokens', indexer], ...startAppIndexers(context)])
  const sending = startLoop('sending', sender.reconcile, pauses, log)
  const pruning = startLoop(
    'pruning',
    async () => void (await Promise.all([jobs.prune(), fees.prune()])),
    PRUNE_MILLISECONDS,
    log,
  )
  for (const part of [...indexers.values(), sending, pruning]) cleanUp.add(part.stop)

  const { http } = settings
  const health = () => checkHealth(context, jobs, indexer, fees)
  const chunks = () => [...indexers.values()].reduce((sum, { snapshots }) => sum + snapshots.count(), 0)
  const app = createServiceApp(http, log)
  const metrics = createMetrics(app, jobs, indexer, health)
  // The embedded database serves one process, which has nobody to share with.
  const shared = settings.databaseUrl ? await shareLimits(context) : undefined
  if (shared) cleanUp.add(shared.stop)
  const limit = (name: string, allowed: () => number) => rateLimit(http, allowed, shared?.counterOf(name))
  const limitRequests = limit('requests', () => http.requestsPerMinute)
  const limitChunks = limit('chunks', () => http.requestsPerMinute + SNAPSHOTS_PER_MINUTE * chunks())
  app.use((request, next) =>
    (/^\/api\/snapshot\/.*\//.test(request.req.path) ? limitChunks : limitRequests)(request, next),
  )
  app.on(
    'POST',
    ['/api/submit-reveal', '/api/submit-forward'],
    limit('submissions', () => http.submissionsPerMinute),
  )

  const admission = createAdmission(context, { jobs, fees, indexer, sender })
  addAboutRoutes(app, context, { fees, indexer, health })
  addIndexRoutes(app, context, indexer)
  for (const [vault, ofVault] of indexers) addSnapshotRoutes(app, vault, ofVault)
  addSpendRoutes(app, context, { admission, jobs, reconcile: sending.runSoon })
  app.get('/metrics', async (request) => {
    const { text, contentType } = await metrics()
    return request.body(text, 200, { 'Content-Type': contentType })
  })
  serveOpenApi(app, 'Ghostlight relayer')

  try {
    const server = await listen(app, http)
    cleanUp.add(server.close)
    // A short chain is read by now, so that the first answers are not refusals.
    await indexer.fresh().catch(() => {})
    return { url: server.url, stop: cleanUp.run }
  } catch (error) {
    await cleanUp.run()
    throw error
  }
}
