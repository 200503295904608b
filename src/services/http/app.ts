import { randomUUID } from 'node:crypto'
import { OpenAPIHono, z } from '@hono/zod-openapi'
import type { Context } from 'hono'
import { cors } from 'hono/cors'
import { secureHeaders } from 'hono/secure-headers'
import { packageVersion } from '../../node/paths.ts'
import { isTimeout } from '../../sdk/chain/rpc.ts'
import { causesOf } from '../../sdk/core/errors.ts'
import { decodeText } from '../../sdk/core/text.ts'
import { SERVICE_STATUSES } from '../../sdk/service/request.ts'
import { describeError, type Log } from '../log.ts'
import type { HttpSettings } from '../settings.ts'
import { invalidInput, invalidParam, refuse, ServiceError } from './errors.ts'

export const VERSION = packageVersion()

export const uptimeSince = (startedAt: number) => Math.floor((Date.now() - startedAt) / 1000)

const errorSchema = z
  .object({
    error: z.literal(true),
    code: z.enum(Object.keys(SERVICE_STATUSES)),
    message: z.string(),
    details: z.record(z.string(), z.unknown()),
  })
  .openapi('Error')

export const jsonOf = <Schema extends z.ZodType>(schema: Schema, description: string) => ({
  description,
  content: { 'application/json': { schema } },
})

/** A route's answers, for the OpenAPI document. */
export const answers = <Schema extends z.ZodType>(schema: Schema, description: string) => ({
  200: jsonOf(schema, description),
  default: jsonOf(errorSchema, 'A refusal'),
})

/** Reads JSON whatever its Content-Type and encoding, since shells and editors get both wrong. */
export async function readJson<Schema extends z.ZodType>(context: Context, schema: Schema): Promise<z.output<Schema>> {
  const text = decodeText(new Uint8Array(await context.req.arrayBuffer()), Infinity)
  let json: unknown
  try {
    json = JSON.parse(text)
  } catch {
    throw invalidParam('body', 'valid JSON')
  }
  const result = schema.safeParse(json)
  if (!result.success) throw invalidInput(result.error)
  return result.data
}

function serviceErrorOf(error: unknown, log: Log): ServiceError {
  if (error instanceof ServiceError) return error
  const requestId = randomUUID()
  log('request failed', { requestId, error: describeError(error) })
  if (isTimeout(error)) return new ServiceError('GATEWAY_TIMEOUT', 'The RPC node did not answer in time.')
  if (causesOf(error).some(({ name }) => name === 'HttpRequestError' || name === 'RpcRequestError'))
    return new ServiceError('BAD_GATEWAY', 'The RPC node failed.')
  return new ServiceError('SERVER_ERROR', 'The request failed on our side.', { requestId })
}

/** An app with what both services share: errors, CORS, safe headers. */
export function createServiceApp({ origins }: HttpSettings, log: Log) {
  const app = new OpenAPIHono({
    defaultHook(result) {
      if (!result.success) throw invalidInput(result.error)
    },
  })
  app.use(
    cors({
      origin: origins ?? '*',
      allowMethods: ['GET', 'POST'],
      exposeHeaders: ['Retry-After', 'X-RateLimit-Limit', 'X-RateLimit-Remaining', 'X-RateLimit-Reset'],
      maxAge: 3600,
    }),
    // Nothing served here is a page. With this, a browser that opens an SVG icon runs none of its scripts.
    secureHeaders({
      contentSecurityPolicy: { defaultSrc: ["'none'"], styleSrc: ["'unsafe-inline'"], sandbox: [] },
      crossOriginResourcePolicy: 'cross-origin',
      strictTransportSecurity: false,
    }),
    (context, next) => {
      context.header('Cache-Control', 'no-store')
      return next()
    },
  )
  app.notFound((context) => refuse(context, new ServiceError('NOT_FOUND', 'There is no such route.')))
  app.onError((error, context) => refuse(context, serviceErrorOf(error, log)))
  return app
}

export const serveOpenApi = (app: OpenAPIHono, title: string) =>
  app.doc31('/openapi.json', { openapi: '3.1.0', info: { title, version: VERSION } })

export const cacheForEver = (context: Context) => context.header('Cache-Control', 'public, max-age=31536000, immutable')
