// The one planner. It turns a request into an operation, or finds the operation that the request repeats.
import { bytesToHex } from 'viem'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError, withDetails } from '../../protocol/error.ts'
import { requestMark } from '../../protocol/marks.ts'
import type { AccountView } from '../account/view.ts'
import { normalizeError } from '../core/errors.ts'
import { parseIdempotencyKey } from '../core/idempotency-key.ts'
import type { Quote } from '../service/relayer.ts'
import type { SyncOptions } from '../sync/engine.ts'
import { kindOf, type OperationRequest, statusOf } from './kinds/index.ts'
import {
  canStillLand,
  checkDeliveries,
  checkNotAmbiguous,
  checkReplaceable,
  findRepeated,
  isSameRequest,
} from './matching.ts'
import { isSpend, type Operation, type OperationBase, quoteOf } from './operation.ts'
import { type Session, signerOf, syncForSending } from './session.ts'
import type { Status } from './status.ts'
import { isWithWallet } from './with-wallet.ts'

export interface Planned {
  operation: Operation
  status: Status
  view: AccountView
  /** Whether the request continues an earlier transfer. */
  resumed: boolean
}

export interface PlanOptions extends SyncOptions {
  /** Asked only if something is still to be sent. Without a quote, a wallet sends. */
  quoteFor?(operation: Operation): Promise<Quote | undefined> | Quote | undefined
  /** An operation from outside the journal that the request continues, such as a row of a released batch. */
  begun?: Operation
}

export const newId = () => bytesToHex(randomBytes(12)).slice(2)

export function checkExactForKey({ amount, idempotencyKey }: { amount: bigint | 'max'; idempotencyKey?: string }) {
  if (amount === 'max' && idempotencyKey !== undefined)
    throw new GhostError(
      'INVALID_INPUT',
      'A transfer with an idempotency key needs an exact amount, since “max” changes.',
    )
}

/** A keyed operation's id is its mark, so that two calls with one key share a lock and a journal entry. */
function baseOf({ keys }: Session, request: OperationRequest): OperationBase {
  // A gift can be claimed only once anyway, and its sender could test guesses at the key against the mark.
  // A repeated merge pays nobody.
  const isKeyed = request.idempotencyKey !== undefined && request.kind !== 'claim' && request.kind !== 'merge'
  const key = isKeyed ? parseIdempotencyKey(request.idempotencyKey) : newId()
  if ('amount' in request) checkExactForKey(request)
  const mark = requestMark(keys.viewKey, key)
  return { id: isKeyed ? mark.slice(2) : key, mark, createdAt: Date.now(), ...(isKeyed && { idempotencyKey: key }) }
}

/** Adds to any failure how much of the operation has arrived. */
export function withArrival(cause: unknown, { id, kind }: Operation, { amount, delivered }: Status) {
  // A merge pays nobody, and a “max” has no amount until it is planned.
  if (kind === 'merge' || amount === 0n) return withDetails(normalizeError(cause), { transfer: id })
  const missing = amount > delivered ? amount - delivered : 0n
  return withDetails(normalizeError(cause), { transfer: id, delivered, missing })
}

/** Plans the steps that are still missing, for the relayer in `quote` or for a wallet. Nothing is stored or sent. */
export async function planRest(session: Session, view: AccountView, operation: Operation, quote: Quote | undefined) {
  const status = statusOf(operation, view)
  checkDeliveries(operation, status, session.connection.network.deployment)
  // A wallet's pending transaction is followed to its end first.
  const next = operation.steps[status.steps.indexOf('open')]
  const isPending = !quote && !quoteOf(operation) && (await isWithWallet(session.connection, operation, next))
  if (status.isDone || isPending) return operation
  if (
    quote?.gasDrop &&
    kindOf(operation).describe(operation, session.connection.network.deployment).category !== 'reveal'
  )
    throw new GhostError('INVALID_INPUT', 'Only a reveal can have a gas drop.')
  return kindOf(operation).plan({ session, view, operation, status, quote })
}

/** While nothing of a “max” has left, its amount follows the balance and the fee at the newest review. */
function followsBalance(stored: Operation, view: AccountView) {
  if (!isSpend(stored) || !stored.isMax || 'leaf' in stored || canStillLand(stored, view)) return false
  const { isDone, deliveries, steps } = statusOf(stored, view)
  return !isDone && deliveries.length === 0 && !stored.steps[steps.indexOf('open')]?.sent
}

/** The stored operation that `asked` continues, with the key and the payer of this request. */
export function continued(session: Session, view: AccountView, stored: Operation | undefined, asked: Operation) {
  if (!stored) return undefined
  if (!isSameRequest(stored, asked, session.connection.network.deployment))
    return void checkReplaceable(stored, asked, view)
  const { idempotencyKey, mark } = asked.idempotencyKey === undefined ? stored : asked
  if (followsBalance(stored, view)) {
    // Its open steps stay, since a wallet or relayer may have one of its merges.
    const steps = statusOf(stored, view).steps.includes('open') ? stored.steps : structuredClone(asked.steps)
    return { ...stored, amount: asked.amount, steps } as Operation
  }
  return { ...stored, idempotencyKey, mark, ...(!isSpend(asked) && asked.payer && { payer: asked.payer }) }
}

/** The operation that a request stands for, and what the chain shows of it. It has no new steps yet. */
export async function findOperation(
  session: Session,
  view: AccountView,
  operations: Operation[],
  request: OperationRequest,
  begun?: Operation,
) {
  const asked = await kindOf(request).resolve(session, view, request, baseOf(session, request))
  const key = asked.idempotencyKey
  const stored =
    key === undefined
      ? findRepeated(operations, asked, view, session.connection.network.deployment)
      : (operations.find(({ id, mark }) => mark === asked.mark || id === begun?.id) ?? begun)
  if (key === undefined) checkNotAmbiguous(operations, asked, view, session.connection.network.deployment)
  const earlier = continued(session, view, stored, asked)
  const operation = earlier ?? asked
  return { operation, status: statusOf(operation, view), isContinued: !!earlier }
}

/** Plans a request in full. Nothing is stored or sent. */
export async function planOperation(
  session: Session,
  request: OperationRequest,
  { quoteFor, begun, ...options }: PlanOptions = {},
): Promise<Planned> {
  signerOf(session)
  const view = await syncForSending(session, options)
  const found = await findOperation(session, view, await session.journal.list(), request, begun)
  const { status, isContinued } = found
  checkDeliveries(found.operation, status, session.connection.network.deployment)
  try {
    const quote = status.isDone || !isSpend(found.operation) ? undefined : await quoteFor?.(found.operation)
    const operation = await planRest(session, view, found.operation, quote)
    const resumed = status.deliveries.length > 0 || (isContinued && !status.steps.includes('unavailable'))
    return { operation, status: statusOf(operation, view), view, resumed }
  } catch (error) {
    throw isContinued || status.delivered > 0n ? withArrival(error, found.operation, status) : error
  }
}
