// The records of the first release, as wallet transfers. Pass one to `adoptWalletTransfer`, and it is not sent again.
import type { Address } from 'viem'
import * as z from 'zod/mini'
import { addressSchema, hashSchema } from '../core/schemas.ts'
import { decodeJson } from '../storage/json.ts'
import { type Attempt, damagedRecord, routeSchema, type WalletTransferOf } from './wallet-journal.ts'

const sentSchema = z.object({ hash: hashSchema, from: addressSchema, nonce: z.int() })

const bridgeSchema = z.object({
  id: z.string(),
  createdAt: z.number(),
  route: routeSchema,
  direction: z.enum(['in', 'out']),
  amount: z.bigint(),
  sender: addressSchema,
  recipient: addressSchema,
  fee: z.bigint(),
  after: z.object({ origin: z.int(), destination: z.int() }),
  offered: z.optional(z.boolean()),
  sent: z.optional(sentSchema),
})

const mintSchema = z.object({
  request: z.object({ token: addressSchema, to: addressSchema, amount: z.bigint(), afterBlock: z.bigint() }),
  sent: sentSchema,
})

function parsed<T>(schema: z.ZodMiniType<T>, stored: unknown): T {
  const { data } = schema.safeParse(stored)
  if (!data) throw damagedRecord()
  return data
}

export const releasedAttempt = (sent: z.infer<typeof sentSchema> | undefined): Attempt => ({
  id: 'released',
  nonceIs: 'guessed',
  nonce: sent?.nonce,
  hash: sent?.hash,
})

/** From an entry of the app's `bridge-v1` list. */
export function fromReleasedBridge(stored: unknown): WalletTransferOf<'bridge'> {
  const { recipient, after, offered, sent, ...same } = parsed(bridgeSchema, stored)
  return {
    kind: 'bridge',
    ...same,
    triedAt: same.createdAt,
    token: same.route.token,
    to: recipient,
    afterBlock: after.origin,
    destinationBlock: after.destination,
    attempts: offered ? [releasedAttempt(sent)] : [],
  }
}

/** From the app's `mint-v1`. */
export function fromReleasedMint(stored: unknown): WalletTransferOf<'mint'> {
  const { request, sent } = parsed(mintSchema, stored)
  const [createdAt, afterBlock] = [Date.now(), Number(request.afterBlock)]
  const fields = { id: sent.hash, createdAt, triedAt: createdAt, sender: sent.from, afterBlock }
  return { kind: 'mint', ...request, ...fields, attempts: [releasedAttempt(sent)] }
}

type ReleasedOrder = Pick<WalletTransferOf<'bridge'>, 'direction' | 'route' | 'amount'> &
  Record<'sender' | 'to', Address>

/** The command line kept one file for each request. */
export const releasedFileName = ({ direction, route, sender, to, amount }: ReleasedOrder) =>
  `bridge-v1/${[direction, route.router, route.domain, sender, to, amount].join('-')}`

/** Undefined if the file is damaged. */
export function fromReleasedFile(bytes: Uint8Array, name: string) {
  try {
    const transfer = fromReleasedBridge(decodeJson(bytes))
    return releasedFileName(transfer) === name ? transfer : undefined
  } catch {
    return undefined
  }
}
