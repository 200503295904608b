// What the screens say about a transfer that is under way, or that has stopped.

import type { AccountView } from '../../sdk/client/internal/accounts.ts'
import { GhostError } from '../../sdk/client/internal/basics.ts'
import type { Token } from '../../sdk/client/internal/network.ts'
import type { Operation, Status } from '../../sdk/client/internal/transfers.ts'
import { displayAmount } from '../ui/amounts.ts'
import { amountText } from '../ui/values.tsx'

/** Such as “6 of 10 gUSDC”. Undefined unless some of it, and not all, has arrived. */
export const arrivedText = (
  { delivered, amount, isDone }: Pick<Status, 'delivered' | 'amount' | 'isDone'>,
  token: Token,
) =>
  delivered > 0n && !isDone ? `${displayAmount(delivered, token.decimals)} of ${amountText(amount, token)}` : undefined

/** For a review that failed. If the request repeats an earlier transfer, some of that may have arrived. */
export function nothingSentText(error: unknown, token: Token): string {
  const { delivered = 0n, missing = 0n } = error instanceof GhostError ? error.details : {}
  const arrived = arrivedText({ delivered, amount: delivered + missing, isDone: false }, token)
  return arrived ? `Nothing more was sent. Already arrived: ${arrived}.` : 'Nothing was sent.'
}

/** `source` is where the money comes from, such as “your wallet”. */
export function moneyStanding({ steps, delivered, merges }: Status, source: string): string {
  const paid = merges.some(({ fee }) => fee > 0n) ? ', apart from the fees for merging its notes' : ''
  if (delivered === 0n) return `The money has not left ${source}${paid}.`
  const done = steps.filter((step) => step === 'done').length
  // Parts that another device sent are none of this device's steps.
  const arrived = done > 0 ? `${done} of ${steps.length} parts arrived` : 'Some of it arrived'
  return `${arrived}; the rest has not left ${source}.`
}

export function runStateOf(operation: Operation, status: Status, view: Pick<AccountView, 'forwarded'>) {
  const { steps, deliveries, delivered, misdirection } = status
  return {
    /** A wallet or relayer was asked to send a step that the chain does not show. */
    isInDoubt: operation.steps.some(({ maybeSubmitted }, at) => maybeSubmitted && steps[at] === 'open'),
    hasLostNote: !misdirection && steps.includes('unavailable'),
    /** Nothing of it has happened, so its form can be offered again as it was typed. */
    isUntouched: delivered === 0n && !misdirection,
    isWaitingInForwarder: view.forwarded.some(
      ({ spent, left }) => left > 0n && deliveries.some(({ leaf }) => leaf === spent),
    ),
  }
}

/** Ends a sentence that begins with the transfer's name. */
export function whyUnfinished({ closed }: Operation, { misdirection }: Status): string {
  if (misdirection) return 'did not reach its recipient.'
  return closed ? 'was undone when the chain reorganised.' : 'is not finished.'
}
