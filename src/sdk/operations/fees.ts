import type { AccountView } from '../account/view.ts'
import type { Quote } from '../service/relayer.ts'
import type { SpendOperation } from './journal.ts'
import { spendStatus } from './status.ts'

export type Fees = Pick<Quote, 'fee' | 'gasDropFee'>

export const NO_FEES: Fees = { fee: 0n, gasDropFee: 0n }

/** A gas drop is paid for once, except for the bridge's fee, which each step's forwarder needs. */
export const feesOf = (quote: Quote | undefined, isOnward: boolean): Fees =>
  quote && isOnward ? { fee: quote.fee + quote.gasDropFee, gasDropFee: 0n } : (quote ?? NO_FEES)

/** Above this share of what arrives, a fee needs an explicit yes. */
export const HIGH_FEE_PERCENT = 5n

export const isHighFee = (fee: bigint, arrives: bigint) => 100n * fee > HIGH_FEE_PERCENT * arrives

/** What one step pays the relayer, and has it send along. */
export function chargesOf(quote: Quote | undefined, carriesGasDrop: boolean) {
  if (!quote || !carriesGasDrop) return { fee: quote?.fee ?? 0n, gasDrop: 0n }
  return { fee: quote.fee + quote.gasDropFee, gasDrop: quote.gasDrop }
}

/** An operation's totals. For steps that are done, the fee is the one that landed. */
export function costOf(operation: SpendOperation, view: Pick<AccountView, 'notes'> = { notes: [] }) {
  let [fee, gasDrop] = [0n, 0n]
  for (const step of operation.steps) {
    const done = spendStatus(operation, step, view) === 'done'
    fee += (done ? view.notes.find(({ leaf }) => leaf === step.input)?.spend?.fee : step.fee) ?? 0n
    gasDrop += step.gasDrop ?? 0n
  }
  // A gift has nothing but itself to pay from.
  const arrives = operation.kind === 'claim' ? operation.amount - fee : operation.amount
  return { fee, gasDrop, arrives, isHigh: isHighFee(fee, arrives) }
}
