// How much of a private balance can be sent, and whether merging its notes would help.
import type { Address } from 'viem'
import type { AccountView } from '../account/view.ts'
import { capacityOf, spendCount, totalValue } from '../operations/capacity.ts'
import type { Operation } from '../operations/operation.ts'
import { freeNotes, pricingFor } from '../operations/select.ts'
import type { Quote } from '../service/relayer.ts'

export interface SpendShape {
  /** Whether one spend must deliver it all, as for a gift. */
  isSingle?: boolean
  isForwarded?: boolean
}

export interface Available {
  /** The most that a new transfer can deliver: the balance, less fees, dust, and what unfinished transfers hold. */
  amount: bigint
  /** What the relayer would take for sending all of it. */
  fee: bigint
  /** How many notes, and how many transactions, that would take. */
  notes: number
  steps: number
  /** The notes that are worth less than their share of the fee. They stay in the balance. */
  dust: { notes: number; amount: bigint }
  /** Whether merging the notes first would let every transfer take one transaction. */
  wouldMergingHelp: boolean
}

/** Without a quote, a wallet sends. */
export function availableOf(
  { view, operations }: { view: AccountView; operations: Operation[] },
  token: Address,
  quote?: Quote,
  { isSingle, isForwarded }: SpendShape = {},
): Available {
  const pricing = pricingFor(view, token, quote, isForwarded)
  const { amount, fee, notes, dust } = capacityOf(freeNotes(view, operations, token), pricing, isSingle)
  const steps = notes.length > 0 ? spendCount(notes.length, pricing) : 0
  return {
    ...{ amount, fee, notes: notes.length, steps },
    dust: { notes: dust.length, amount: totalValue(dust) },
    wouldMergingHelp: pricing.canJoin && steps > 1,
  }
}
