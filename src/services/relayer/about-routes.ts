import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi'
import { formatUnits } from 'viem'
import { chainTime } from '../../sdk/chain/time.ts'
import { answers, jsonOf, uptimeSince, VERSION } from '../http/app.ts'
import { text } from '../http/schemas.ts'
import type { RelayerContext } from './context.ts'
import type { Fees } from './fees.ts'
import type { Health } from './health.ts'
import { MAX_PAGE } from './index-routes.ts'
import type { Indexer } from './indexer.ts'
import { RATE_DECIMALS } from './settings.ts'
import { MAX_SUBMISSION_BYTES } from './spend-routes.ts'

/** With a `*` rate, anyone can lengthen the token list by deploying tokens, so the list has a limit. */
const MAX_LISTED_TOKENS = 1000

const status = z.enum(['healthy', 'degraded', 'unhealthy'])
const healthSchema = z.object({
  status,
  version: z.string(),
  uptime: z.int().openapi({ description: 'Seconds' }),
  chains: z.array(
    z.object({
      chainId: z.int(),
      status,
      problems: z.array(
        z.enum([
          'RPC_DOWN',
          'DATABASE_DOWN',
          'LOW_BALANCE',
          'INDEX_LAGGING',
          'QUEUE_STUCK',
          'LOSS_LIMIT',
          'STALE_RATE',
        ]),
      ),
      latestBlock: z.int().nullable(),
      indexedBlock: z.int().nullable(),
      balance: text.amount.nullable(),
      pendingJobs: z.int().nullable(),
      oldestJobSeconds: z.int().nullable().openapi({ description: 'The age of the oldest unmined job, or 0' }),
      lostGas: z.int().nullable().openapi({ description: 'What counts towards MAX_LOST_GAS' }),
    }),
  ),
})

const health = createRoute({
  method: 'get',
  path: '/api/health',
  responses: { 200: jsonOf(healthSchema, 'Healthy or degraded'), 503: jsonOf(healthSchema, 'Unhealthy') },
})

const rate = z.string().openapi({ description: 'How many of the token one coin is worth' })
const info = createRoute({
  method: 'get',
  path: '/api/info',
  responses: answers(
    z.object({
      address: text.address,
      chain: z.object({ chainId: z.int(), name: z.string(), time: z.int() }),
      contracts: z.record(z.string(), text.address),
      tokens: z.array(z.object({ address: text.address, symbol: z.string(), decimals: z.int(), rate })),
      limits: z.object({
        maxGas: text.amount,
        maxGasDrop: text.amount,
        minDeadlineSeconds: z.int(),
        maxDeadlineSeconds: z.int(),
        quoteSeconds: z.int(),
        requestsPerMinute: z.int(),
        submissionsPerMinute: z.int(),
        maxSubmissionBytes: z.int(),
        maxPageSize: z.int(),
      }),
    }),
    'What this relayer serves',
  ),
})

/** The routes that describe the relayer itself. */
export function addAboutRoutes(
  app: OpenAPIHono,
  { settings, spendGas, connection: { client, chain, network } }: RelayerContext,
  parts: { fees: Fees; indexer: Indexer; health(): Promise<Health> },
) {
  const startedAt = Date.now()

  app.openapi(health, async (context) => {
    const report = await parts.health()
    const body = { status: report.status, version: VERSION, uptime: uptimeSince(startedAt), chains: [report] }
    return context.json(body, report.status === 'unhealthy' ? 503 : 200)
  })

  app.openapi(info, async (context) => {
    const [time, { index }] = await Promise.all([chainTime(client), parts.indexer.fresh()])
    const known = [...index.tokens.values()]
    const rates = await Promise.all(known.map(({ address }) => parts.fees.rateOf(address)))
    const tokens = known.flatMap(({ address, symbol, decimals }, at) => {
      const accepted = rates[at]
      return accepted === undefined ? [] : [{ address, symbol, decimals, rate: formatUnits(accepted, RATE_DECIMALS) }]
    })
    const { minDeadlineSeconds, maxDeadlineSeconds, quoteSeconds, http } = settings
    const limits = {
      maxGas: String(spendGas.maxGas()),
      maxGasDrop: String(settings.maxGasDrop),
      minDeadlineSeconds,
      maxDeadlineSeconds,
      quoteSeconds,
      requestsPerMinute: http.requestsPerMinute,
      submissionsPerMinute: http.submissionsPerMinute,
      maxSubmissionBytes: MAX_SUBMISSION_BYTES,
      maxPageSize: MAX_PAGE,
    }
    const body = {
      address: settings.account.address,
      chain: { chainId: chain.id, name: chain.name, time },
      contracts: network.deployment.contractAddresses,
      tokens: tokens.slice(0, MAX_LISTED_TOKENS),
      limits,
    }
    return context.json(body, 200)
  })
}
