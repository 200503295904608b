// The payments that an account has asked for. Only the chain says whether one is paid.
import type { Address } from 'viem'
import * as z from 'zod/mini'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import type { AccountView } from '../account/view.ts'
import { addressSchema } from '../core/schemas.ts'
import type { Session } from '../operations/session.ts'
import { sumOf } from '../operations/status.ts'
import { sealedList } from '../storage/sealed-list.ts'

const MAX_REQUESTS = 10_000

const requestSchema = z.object({
  reference: z.string(),
  token: addressSchema,
  amount: z.optional(z.bigint()),
  /** Unix milliseconds. */
  createdAt: z.number(),
})

export type SavedRequest = z.infer<typeof requestSchema>
type RequestId = { reference: string; token: Address }

const invalid = (message: string) => new GhostError('INVALID_INPUT', message)
const isFor =
  ({ reference, token }: RequestId) =>
  (other: { reference?: string; token: Address }) =>
    other.reference === reference && other.token === token

const storedRequests = ({ journalStore, connection, keys }: Session) =>
  sealedList(journalStore, connection.network, keys.viewKey, 'requests-v1', z.array(requestSchema))

/** Eight characters, without those that are easily mistaken for one another. */
export const newReference = () =>
  [...randomBytes(8)].map((byte) => '0123456789ABCDEFGHJKMNPQRSTVWXYZ'[byte % 32]).join('')

/** Newest first. */
export const listRequests = async (session: Session) => (await storedRequests(session).list()).reverse()

/** Asking for the same again changes nothing. */
export const saveRequest = (session: Session, asked: Omit<SavedRequest, 'createdAt'>) =>
  storedRequests(session).edit((requests) => {
    const earlier = requests.find(isFor(asked))
    if (earlier && earlier.amount !== asked.amount)
      throw invalid('You have already used this reference to ask for another amount. Choose a new one.')
    if (earlier) return requests
    if (requests.length >= MAX_REQUESTS)
      throw invalid(`An account keeps at most ${MAX_REQUESTS} requests. Remove some first.`)
    return [...requests, { ...asked, createdAt: Date.now() }]
  })

export const removeRequest = (session: Session, id: RequestId) =>
  storedRequests(session).edit((requests) => requests.filter((request) => !isFor(id)(request)))

/** What has arrived with a request's reference and token. A request without an amount is paid by any. */
export function requestStatus(request: RequestId & { amount?: bigint }, { activity }: Pick<AccountView, 'activity'>) {
  const payments = activity.filter((item) => item.kind === 'received' && isFor(request)(item))
  const received = sumOf(payments, ({ amount }) => amount)
  return { received, isPaid: received >= (request.amount ?? 1n) }
}
