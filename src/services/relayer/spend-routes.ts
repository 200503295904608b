import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi'
import { FIELD } from '../../protocol/field.ts'
import type { PublicInputs } from '../../protocol/spend-many.ts'
import { answers, jsonOf, readJson } from '../http/app.ts'
import { limitBody, ServiceError } from '../http/errors.ts'
import { address, bytes, hash, integer, object, text, uint256 } from '../http/schemas.ts'
import type { Admission } from './admission.ts'
import type { RelayerContext } from './context.ts'
import type { Jobs } from './jobs.ts'

export const MAX_SUBMISSION_BYTES = 32_768

const pair = <Item extends z.ZodType>(item: Item) => z.tuple([item, item], 'a list of two')
const signal = integer(FIELD, 'the field’s order')

const SIGNAL_COUNTS = 'a list of eight numbers, or eleven for a spend of several notes'
const publicInputs = z
  .array(signal, SIGNAL_COUNTS)
  .refine(({ length }) => length === 8 || length === 11, SIGNAL_COUNTS)
  .transform((signals) => signals as unknown as PublicInputs)
  .openapi({ description: 'Eight for `spend`, or eleven for `spendMany`', minItems: 8, maxItems: 11 })

const forwardSchema = object({
  owner: address,
  instruction: object({
    token: address,
    action: integer(3n).transform(Number),
    via: address,
    domain: integer(2n ** 32n).transform(Number),
    recipient: address,
    amount: uint256,
    relayer: address,
    fee: uint256,
    nonce: uint256,
    deadline: uint256,
  }),
  signature: bytes(65),
})
const aloneSchema = object({ forward: forwardSchema, gasDrop: uint256.optional() })

const submissionSchema = object({
  proof: object({ a: pair(uint256), b: pair(pair(uint256)), c: pair(uint256) }),
  publicInputs,
  spend: object({
    token: address,
    policyId: address,
    policyParams: bytes(2048),
    recipient: address,
    relayer: address,
    fee: uint256,
    gasDrop: uint256,
    deadline: uint256,
    memos: pair(bytes(256)),
  }),
  forward: forwardSchema.optional(),
})

const fee = createRoute({
  method: 'get',
  path: '/api/fee',
  request: {
    query: z.object({
      token: address,
      gasDrop: uint256.or(z.literal('')).optional(),
      forward: z.enum(['true', 'false'], 'true or false').optional(),
    }),
  },
  responses: answers(
    z.object({ relayer: text.address, fee: text.amount, expiresAt: z.int().openapi({ description: 'Unix seconds' }) }),
    'The fee for one spend of any number of notes, in that token',
  ),
})

const submit = createRoute({
  method: 'post',
  path: '/api/submit-reveal',
  request: {
    body: { required: true, ...jsonOf(submissionSchema, 'The arguments of the vault’s `spend` or `spendMany`') },
  },
  responses: answers(
    z.object({ success: z.literal(true), txHash: text.hash }),
    'The spend is stored, and will be sent',
  ),
})

const submitForward = createRoute({
  ...submit,
  path: '/api/submit-forward',
  request: { body: { required: true, ...jsonOf(aloneSchema, 'An instruction for money that waits in a forwarder') } },
})

const status = createRoute({
  method: 'get',
  path: '/api/status/{txHash}',
  request: { params: z.object({ txHash: hash }) },
  responses: answers(
    z.object({
      status: z.enum(['pending', 'confirmed', 'failed']),
      txHash: text.hash.openapi({ description: 'The mined transaction, or else the newest replacement' }),
      blockNumber: z.int().nullable(),
      reason: z.string().nullable(),
    }),
    'What became of a spend',
  ),
})

/** The routes that price, take and follow spends. `reconcile` looks at the chain now. */
export function addSpendRoutes(
  app: OpenAPIHono,
  { settings }: RelayerContext,
  { admission, jobs, reconcile }: { admission: Admission; jobs: Jobs; reconcile(): void },
) {
  app.openapi(fee, async (context) => {
    const { token, gasDrop, forward } = context.req.valid('query')
    const quote = await admission.quote(token, gasDrop || 0n, forward === 'true')
    return context.json({ relayer: settings.account.address, fee: String(quote.fee), expiresAt: quote.expiresAt }, 200)
  })

  app.openAPIRegistry.registerPath(submit)
  app.post(submit.path, limitBody(MAX_SUBMISSION_BYTES), async (context) => {
    const { firstHash } = await admission.submit(await readJson(context, submissionSchema))
    reconcile()
    return context.json({ success: true, txHash: firstHash })
  })

  app.openAPIRegistry.registerPath(submitForward)
  app.post(submitForward.path, limitBody(MAX_SUBMISSION_BYTES), async (context) => {
    const { forward, gasDrop = 0n } = await readJson(context, aloneSchema)
    const { firstHash } = await admission.submitForward(forward, gasDrop)
    reconcile()
    return context.json({ success: true, txHash: firstHash })
  })

  app.openapi(status, async (context) => {
    const job = await jobs.byHash(context.req.valid('param').txHash)
    if (!job) throw new ServiceError('NOT_FOUND', 'This relayer sent no such transaction in the last week.')
    const blockNumber = job.status === 'confirmed' ? job.block : null
    return context.json({ status: job.status, txHash: job.hash, blockNumber, reason: job.reason }, 200)
  })
}
