import { createHash, timingSafeEqual } from 'node:crypto'
import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi'
import type { MiddlewareHandler } from 'hono'
import type { Address } from 'viem'
import type { Bytes } from '../../protocol/bytes.ts'
import { MAX_ICON_BYTES } from '../../sdk/service/registry.ts'
import { answers, cacheForEver, jsonOf, readJson, uptimeSince } from '../http/app.ts'
import { invalidInput, invalidParam, limitBody, ServiceError } from '../http/errors.ts'
import { address, object } from '../http/schemas.ts'
import type { TokenReader } from './chain.ts'
import { DEFAULTS, editable, entrySchema } from './entry.ts'
import type { Icons } from './icons.ts'
import type { Publisher } from './publisher.ts'
import type { Tokens } from './token-file.ts'
import { tokenListSchema } from './token-list.ts'

/** Room for the largest icon in base64 with line breaks. */
const MAX_BODY_BYTES = 1.5 * MAX_ICON_BYTES

const params = z.object({ address })
const changesSchema = object({
  address,
  icon: z.string('base64 or a URL').nullable().optional(),
  category: editable.category.optional(),
  enabled: editable.enabled.optional(),
  sortOrder: z
    .preprocess((order) => (typeof order === 'string' && order.trim() ? Number(order) : order), editable.sortOrder)
    .optional(),
  // It is often given as a chain id.
  underlyingChain: z
    .preprocess((chain) => (Number.isInteger(chain) ? String(chain) : chain), editable.underlyingChain)
    .optional(),
})
const security = [{ adminKey: [] }]

const health = createRoute({
  method: 'get',
  path: '/health',
  responses: answers(
    z.object({ status: z.enum(['healthy', 'degraded']), tokenCount: z.int(), uptime: z.int() }),
    'Degraded while the data file is damaged',
  ),
})
const list = createRoute({
  method: 'get',
  path: '/tokens',
  responses: answers(z.object({ tokens: z.array(entrySchema) }), 'Every entry, by sortOrder'),
})
const tokenList = createRoute({
  method: 'get',
  path: '/tokenlist.json',
  responses: answers(tokenListSchema, 'The enabled tokens, in the Uniswap token-list schema'),
})
const one = createRoute({
  method: 'get',
  path: '/tokens/{address}',
  request: { params },
  responses: answers(entrySchema, 'One entry'),
})
const put = createRoute({
  method: 'post',
  path: '/tokens',
  security,
  request: { body: { required: true, ...jsonOf(changesSchema, 'Fields that are left out stay as they are') } },
  responses: answers(entrySchema, 'The entry as it now stands'),
})
const upload = createRoute({
  method: 'post',
  path: '/tokens/{address}/icon',
  security,
  request: {
    params,
    body: {
      required: true,
      content: { 'multipart/form-data': { schema: z.object({ icon: z.string().openapi({ format: 'binary' }) }) } },
    },
  },
  responses: answers(z.object({ iconUrl: z.string() }), 'The icon’s path on this registry'),
})

function requireAdmin(adminKey: string | undefined): MiddlewareHandler {
  const digest = (key: string) => createHash('sha256').update(key).digest()
  return (context, next) => {
    if (!adminKey) throw new ServiceError('FORBIDDEN', 'This registry has no ADMIN_API_KEY, so it cannot be changed.')
    const given = /^Bearer +(.+)$/i.exec(context.req.header('Authorization') ?? '')?.[1]
    if (!given) {
      context.header('WWW-Authenticate', 'Bearer')
      throw new ServiceError('AUTH_REQUIRED', 'Send the admin key as “Authorization: Bearer …”.')
    }
    if (!timingSafeEqual(digest(given), digest(adminKey)))
      throw new ServiceError('FORBIDDEN', 'This is not the admin key.')
    return next()
  }
}

const notListed = (token: Address) => new ServiceError('NOT_FOUND', `${token} is not in the registry.`)

export function addRegistryRoutes(
  app: OpenAPIHono,
  parts: { tokens: Tokens; icons: Icons; readToken: TokenReader; publish: Publisher; adminKey?: string },
) {
  const { tokens, icons, readToken, publish, adminKey } = parts
  const startedAt = Date.now()

  app.openapi(health, async (context) => {
    const status = (await tokens.isDamaged()) ? 'degraded' : 'healthy'
    return context.json(
      { status, tokenCount: (await tokens.list()).length, uptime: uptimeSince(startedAt) } as const,
      200,
    )
  })

  app.openapi(list, async (context) => context.json({ tokens: await tokens.list() }, 200))

  app.openapi(tokenList, async (context) => {
    // A list is for other people's wallets and exchanges, whatever CORS_ORIGINS says.
    context.header('Access-Control-Allow-Origin', '*')
    return context.json(await publish(tokens.list), 200)
  })

  app.openapi(one, async (context) => {
    const token = context.req.valid('param').address
    const entry = (await tokens.list()).find((other) => other.address === token)
    if (!entry) throw notListed(token)
    return context.json(entry, 200)
  })

  app.get('/icons/:name', async (context) => {
    const icon = await icons.load(context.req.path)
    if (!icon) throw new ServiceError('NOT_FOUND', 'There is no such icon.')
    cacheForEver(context)
    return context.body(icon.bytes as Bytes, 200, { 'Content-Type': icon.type })
  })

  app.openAPIRegistry.registerComponent('securitySchemes', 'adminKey', { type: 'http', scheme: 'bearer' })
  for (const route of [put, upload]) app.openAPIRegistry.registerPath(route)
  const admin = [requireAdmin(adminKey), limitBody(MAX_BODY_BYTES)] as const

  app.post('/tokens', ...admin, async (context) => {
    const { address: token, icon, ...changes } = await readJson(context, changesSchema)
    const onChain = await readToken(token, (await tokens.list())[0]?.address)
    const entry = await tokens.put(token, async (present) => ({
      ...DEFAULTS,
      ...present,
      ...changes,
      ...onChain,
      ...(icon !== undefined && { icon: await icons.take(icon) }),
    }))
    return context.json(entry)
  })

  app.post('/tokens/:address/icon', ...admin, async (context) => {
    const token = params.safeParse(context.req.param())
    if (!token.success) throw invalidInput(token.error)
    const form = await context.req.formData().catch(() => undefined)
    const file = [form?.get('icon'), ...(form?.values() ?? [])].find((part) => part instanceof Blob)
    if (!file) throw invalidParam('icon', 'a file in a multipart form')
    const { icon } = await tokens.put(token.data.address, async (present) => {
      if (!present) throw notListed(token.data.address)
      return { ...present, icon: await icons.save(new Uint8Array(await file.arrayBuffer())) }
    })
    return context.json({ iconUrl: icon })
  })
}
