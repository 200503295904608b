// What the screens say about a transfer that is under way, or that has stopped.

import { t } from '@lingui/core/macro'
import type { AccountView } from '../../sdk/client/internal/accounts.ts'
import { GhostError } from '../../sdk/client/internal/basics.ts'
import type { Token } from '../../sdk/client/internal/network.ts'
import { isSpend, type Operation, type Status, statusOf } from '../../sdk/client/internal/transfers.ts'
import { displayAmount } from '../ui/amounts.ts'
import { amountText } from '../ui/values.tsx'
import type { Standing } from './standing-notice.tsx'

/** Such as “6 of 10 gUSDC”. Undefined unless some of it, and not all, has arrived. */
export function arrivedText(
  { delivered, amount, isDone }: Pick<Status, 'delivered' | 'amount' | 'isDone'>,
  token: Token,
) {
  const [part, whole] = [displayAmount(delivered, token.decimals), amountText(amount, token)]
  return delivered > 0n && !isDone ? t`${part} of ${whole}` : undefined
}

/** For a review that failed. If the request repeats an earlier transfer, some of that may have arrived. */
export function nothingSentText(error: unknown, token: Token): string {
  const { delivered = 0n, missing = 0n } = error instanceof GhostError ? error.details : {}
  const arrived = arrivedText({ delivered, amount: delivered + missing, isDone: false }, token)
  return arrived ? t`Nothing more was sent. Already arrived: ${arrived}.` : t`Nothing was sent.`
}

/** `source` is where the money comes from, such as “your wallet”. */
export function moneyStanding({ steps, delivered, merges }: Status, source: string): string {
  if (delivered === 0n)
    return merges.some(({ fee }) => fee > 0n)
      ? t`The money has not left ${source}, apart from the fees for merging its notes.`
      : t`The money has not left ${source}.`
  const [done, count] = [steps.filter((step) => step === 'done').length, steps.length]
  // Parts that another device sent are none of this device's steps.
  return done > 0
    ? t`${done} of ${count} parts arrived; the rest has not left ${source}.`
    : t`Some of it arrived; the rest has not left ${source}.`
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

/** What can truly be said of a stopped transfer. `own` is a feature's word for one of which nothing is in doubt. */
export function standingOf(operation: Operation, view: AccountView, own: string | undefined, source: string): Standing {
  const status = statusOf(operation, view)
  const { isInDoubt, hasLostNote } = runStateOf(operation, status, view)
  if (!isInDoubt && !status.steps.includes('unavailable'))
    return { text: own ?? moneyStanding(status, source), isCertain: true }
  const sentences = [
    hasLostNote && t`The money set aside for this was spent by another transaction, or its commit was undone.`,
    hasLostNote && !('leaf' in operation) && t`Continuing sends what is missing from your other notes.`,
    hasLostNote &&
      t`Check your activity first: if you have made this same transfer from another device, give this one up.`,
    isInDoubt &&
      (isSpend(operation)
        ? t`A wallet or relayer was asked to send it, so it may have arrived, and may still go through even if you give up.`
        : t`Your wallet was asked to send it, so it may have arrived, and may still go through even if you give up.`),
    isInDoubt && t`Continuing is safe: it can never happen twice.`,
  ]
  return { text: sentences.filter(Boolean).join(' '), isCertain: false }
}

/** `transfer` names it, such as “Payment of 10 gUSDC”. */
export function whyUnfinished(transfer: string, { closed }: Operation, { misdirection }: Status): string {
  if (misdirection) return t`${transfer} did not reach its recipient.`
  return closed ? t`${transfer} was undone when the chain reorganised.` : t`${transfer} is not finished.`
}
