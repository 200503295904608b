// Whether a request repeats an earlier one, and whether it may.

import { GhostError } from '../../protocol/error.ts'
import { referenceMark } from '../../protocol/marks.ts'
import type { Delivery } from '../account/deliveries.ts'
import type { AccountView } from '../account/view.ts'
import { type Deployment, tagOf } from '../config/deployment.ts'
import { keyReused } from '../core/idempotency-key.ts'
import { DAY } from '../core/time.ts'
import { sentElsewhere } from './forwarding.ts'
import { statusOf } from './kinds/index.ts'
import { isSpend, liveDeliveries, type Operation, wasProposed } from './operation.ts'
import type { Status } from './status.ts'

/** What was asked for. Who sends a spend, and at what fee, is no part of that. */
function requestOf(operation: Operation, deployment: Deployment): string {
  const fields: Partial<Record<string, unknown>> = operation
  const { kind, to, isMax, amount, leaf, reference, forHeir, holders } = fields
  const { action, via, domain } = operation.kind === 'forward' ? operation.forwarding : fields
  const tag = tagOf(deployment, operation)
  return [kind, tag, isMax ? 'max' : amount, to, leaf, forHeir, holders, action, via, domain, reference].join('\n')
}

export const isSameRequest = (a: Operation, b: Operation, deployment: Deployment) =>
  requestOf(a, deployment) === requestOf(b, deployment)

const payerOf = (operation: Operation) => (isSpend(operation) ? undefined : operation.payer?.toLowerCase())

/** The operations that this process is sending. An equal request beside one of them is a second transfer. */
export const beingSent = new Set<string>()

const isWithinADay = (time: number | undefined) => time !== undefined && Date.now() - time < 1000 * DAY

/**
 * Without a caller's key, only the journal can tell a retry from a new transfer. An equal request continues an operation
 * that is unfinished, or that was given up and can still land. For a day it also continues one whose outcome its caller
 * never heard, or that was given up and has arrived in part or in full. After that, it is likelier the next payment.
 */
export function findRepeated(operations: Operation[], asked: Operation, view: AccountView, deployment: Deployment) {
  return operations.find((stored) => {
    const isOtherPayer = payerOf(stored) && payerOf(asked) && payerOf(stored) !== payerOf(asked)
    if (beingSent.has(stored.id) || isOtherPayer || !isSameRequest(stored, asked, deployment)) return false
    const { isDone, delivered, misdirection } = statusOf(stored, view)
    if (misdirection) return false
    const isJustGivenUp = stored.closed === 'stopped' && isWithinADay(stored.stoppedAt)
    // A contract wallet executes whenever its owners get to it, so a retry can come after any time.
    const isUnreported = wasProposed(stored) ? !!stored.unreportedSince : isWithinADay(stored.unreportedSince)
    // A gift can be claimed only once, so a repeated claim is never a new one.
    if (isDone) return stored.kind === 'claim' || isJustGivenUp || isUnreported
    if (stored.closed !== 'stopped' || canStillLand(stored, view)) return true
    // A new “max” takes only what is left, so it cannot pay too much.
    return delivered > 0n && isJustGivenUp && !(isSpend(stored) && stored.isMax)
  })
}

function ambiguous({ id, closed }: Operation, has: string) {
  const message =
    closed === 'stopped'
      ? `A transfer that equals this one, and that you gave up, has ${has}. Some of it may have arrived. Repeat it as it was, which sends only what is missing.`
      : `An interrupted transfer that equals this one has ${has}. Repeat that one as it was before you send this.`
  return new GhostError('INVALID_INPUT', message, { details: { transfer: id } })
}

/** A request that differs from an unfinished one only by lacking its key, or a reference, may be a retry or a new one. */
export function checkNotAmbiguous(
  operations: Operation[],
  asked: Operation,
  view: AccountView,
  deployment: Deployment,
) {
  const open = operations.filter(({ closed }) => closed !== 'stopped')
  const repeated = findRepeated(open, asked, view, deployment)
  if (repeated?.idempotencyKey !== undefined) throw ambiguous(repeated, `the key “${repeated.idempotencyKey}”`)
  if (asked.kind !== 'pay' || findRepeated(operations, asked, view, deployment)) return
  for (const stored of operations) {
    if (stored.kind !== 'pay' || !stored.reference === !asked.reference) continue
    if (findRepeated([stored], { ...asked, reference: stored.reference }, view, deployment))
      throw ambiguous(stored, stored.reference ? `the reference “${stored.reference}”` : 'no reference')
  }
}

/** Whether a wallet or relayer has a transaction of the operation that can still land, and would pay someone. */
export function canStillLand(operation: Operation, view: AccountView): boolean {
  const { steps } = statusOf(operation, view)
  const isUnspent = (input: bigint) => !view.notes.find(({ leaf }) => leaf === input)?.spend
  return isSpend(operation)
    ? liveDeliveries(operation, view.time).some(({ inputs }) => inputs.every(isUnspent))
    : operation.steps.some(({ maybeSubmitted }, at) => maybeSubmitted && steps[at] === 'open')
}

/** A key that was stored for another request may move to this one only if nothing of the other can still land. */
export function checkReplaceable(stored: Operation, asked: Operation, view: AccountView) {
  if (stored.id === asked.idempotencyKey) throw keyReused('is the id of a different transfer')
  // A redeemed note leaves no mark, so only the journal knows that its key is used.
  if (stored.kind === 'redeem' && statusOf(stored, view).isDone) throw keyReused('was used for another item or ticket')
  if (canStillLand(stored, view)) throw keyReused('belongs to a different transfer, which may still go through')
}

function fits(delivery: Delivery, operation: Operation, deployment: Deployment): boolean {
  if (delivery.tag !== tagOf(deployment, operation)) return false
  if (!isSpend(operation)) return delivery.kind === 'commit'
  // The other kinds spend one given note, or have no recipient that the chain could contradict.
  if (operation.kind === 'forward' || operation.kind === 'gift') return delivery.kind === operation.kind
  return operation.kind === 'claim' || delivery.to === operation.to
}

const hasReference = ({ payeeMark }: Delivery, reference: string | undefined) =>
  (payeeMark?.kind === 'reference' ? payeeMark.mark : undefined) === (reference && referenceMark(reference).mark)

/** Throws unless everything on chain with the operation's mark is a true part of this very transfer. */
export function checkDeliveries(operation: Operation, status: Status, deployment: Deployment) {
  const { deliveries, delivered, amount, misdirection } = status
  if ([...deliveries, ...status.merges].some(({ isMisreported }) => isMisreported))
    throw new GhostError(
      'SYNC_MISMATCH',
      'The RPC node misreports a part of this transfer, so it is unclear how much has arrived. Nothing more was sent. Use another node.',
      { retryable: true },
    )
  if (misdirection) throw sentElsewhere(misdirection)
  if (operation.idempotencyKey === undefined || deliveries.length === 0) return
  if (!deliveries.every((delivery) => fits(delivery, operation, deployment)))
    throw keyReused('was used for another token, recipient or kind of transfer')
  if (operation.kind === 'pay' && !deliveries.every((delivery) => hasReference(delivery, operation.reference)))
    throw keyReused('was used with another reference')
  // These cannot be topped up: each is one note.
  const isOneNote = ['commit', 'wrap', 'gift'].includes(operation.kind)
  if (delivered > amount || (isOneNote && delivered !== amount)) throw keyReused('has delivered another amount')
}
