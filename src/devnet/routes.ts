import { serveStatic } from '@hono/node-server/serve-static'
import { Hono, type MiddlewareHandler } from 'hono'
import { cors } from 'hono/cors'
import { secureHeaders } from 'hono/secure-headers'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import type { Address } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { type Deployment, NATIVE } from '../sdk/config/deployment.ts'
import { parseRecipient } from '../sdk/config/recipient.ts'
import { limitBody, refuse, ServiceError } from '../services/http/errors.ts'
import { type Courier, checkpointRoutes } from './courier.ts'
import { membersRoutes } from './members.ts'

export interface Backend {
  url: string
  deployment: Deployment
  /** The home chain's node, and the remote chain's if it runs. */
  rpcUrls: string[]
  courier(): Courier | undefined
  drip(to: Address): Promise<void>
}

const MAX_RPC_BYTES = 64 * 1024 * 1024
const MAX_FAUCET_BYTES = 1024
const MAX_WAITING_DRIPS = 50

/** The app, its deployment, the chain and the faucet, on one origin. `backend` is undefined until all are ready. */
export function devnetRoutes(site: string | MiddlewareHandler, backend: () => Backend | undefined) {
  const app = new Hono<{ Variables: { backend: Backend } }>()
  let waitingDrips = 0

  app.use(
    secureHeaders({
      xFrameOptions: 'DENY',
      strictTransportSecurity: false,
      crossOriginOpenerPolicy: false,
      crossOriginResourcePolicy: false,
    }),
  )
  // The app at localhost is another origin, and would otherwise ask for leave every five seconds.
  for (const path of ['/rpc', '/remote-rpc', '/checkpoints/*', '/faucet', '/deployment.json', '/zk/*'])
    app.use(path, cors({ maxAge: 600 }))
  app.use(async (context, next) => {
    const ready = backend()
    if (!ready) throw new ServiceError('SERVICE_UNAVAILABLE', 'The devnet is starting. Try again in a few seconds.')
    context.set('backend', ready)
    context.header('Cache-Control', 'no-cache')
    await next()
  })

  app.get('/deployment.json', (context) => context.json(context.var.backend.deployment))

  for (const [at, path] of ['/rpc', '/remote-rpc'].entries()) {
    app.post(path, limitBody(MAX_RPC_BYTES), async (context) => {
      const node = context.var.backend.rpcUrls[at]
      if (!node) return context.notFound()
      const headers = { 'Content-Type': 'application/json' }
      const reply = await fetch(node, { method: 'POST', body: await context.req.text(), headers })
      return context.body(await reply.text(), reply.status as ContentfulStatusCode, headers)
    })
  }
  app.route(
    '/checkpoints',
    checkpointRoutes(() => backend()?.courier()),
  )

  app.post('/faucet', limitBody(MAX_FAUCET_BYTES), async (context) => {
    const { deployment, drip } = context.var.backend
    const body = await context.req.json().catch(() => undefined)
    if (typeof body?.address !== 'string')
      throw new ServiceError('INVALID_PARAMS', 'Send JSON such as { "address": "0x…" }.')
    const address = parseRecipient(body.address, deployment, NATIVE)
    if (waitingDrips >= MAX_WAITING_DRIPS)
      throw new ServiceError('RATE_LIMITED', 'The faucet is busy. Try again in a moment.')
    waitingDrips++
    await drip(address).finally(() => waitingDrips--)
    return context.json({ address })
  })

  app.route(
    '/members',
    membersRoutes(() => backend() as Backend),
  )

  app.use(typeof site === 'string' ? serveStatic({ root: site }) : site)
  app.notFound((context) => refuse(context, new ServiceError('NOT_FOUND', 'There is nothing at this address.')))
  app.onError((error, context) => {
    if (error instanceof ServiceError) return refuse(context, error)
    if (error instanceof GhostError) return refuse(context, new ServiceError('INVALID_PARAMS', error.message))
    return refuse(context, new ServiceError('BAD_GATEWAY', 'The local chain did not carry out the request.'))
  })
  return app
}
