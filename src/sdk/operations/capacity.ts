// How many spends a number of notes takes, what those cost, and so how much an account can send.
import { MAX_INPUTS } from '../../protocol/circuits.ts'
import { VALUE_LIMIT } from '../../protocol/note.ts'
import { MAX_LEAVES } from '../../protocol/tree.ts'
import type { AccountView } from '../account/view.ts'
import type { Quote } from '../service/relayer.ts'

export type Valued = { value: bigint }

export type Charges = Pick<Quote, 'fee' | 'gasDropFee'>

export interface Pricing {
  /** Whether notes are merged, and delivered in one spend. Otherwise each note delivers a part. */
  canJoin: boolean
  /** For each spend, whatever its number of inputs. */
  fee: bigint
  /** For the whole transfer. */
  gasDropFee: bigint
  /** What a spend is thought to cost where `fee` is zero, as when a wallet pays in coin. */
  usualFee?: bigint
}

export const totalValue = (notes: readonly Valued[]) => notes.reduce((sum, { value }) => sum + value, 0n)

/** Joining needs a vault that has it, room in the tree for the merges, and a total that fits one note. */
export const canJoin = (view: Pick<AccountView, 'canSpendMany' | 'treeSize'>, notes: Valued[]) =>
  view.canSpendMany && view.treeSize + 2 * notes.length <= MAX_LEAVES && totalValue(notes) < VALUE_LIMIT

/** Without a quote a wallet sends, and pays in coin. Each forwarder needs the bridge's fee, which is its gas drop. */
export function pricingOf(canJoin: boolean, quote?: Charges, isForwarded = false): Pricing {
  const { fee = 0n, gasDropFee = 0n } = quote ?? {}
  return isForwarded && !canJoin ? { canJoin, fee: fee + gasDropFee, gasDropFee: 0n } : { canJoin, fee, gasDropFee }
}

/** A merge turns four notes into one, so each spend after the first takes three more. */
const NOTES_PER_MERGE = MAX_INPUTS - 1

export const spendCount = (notes: number, { canJoin }: Pick<Pricing, 'canJoin'>) =>
  canJoin ? Math.max(1, Math.ceil((notes - 1) / NOTES_PER_MERGE)) : notes

export const costOf = (notes: number, pricing: Pricing) =>
  pricing.fee * BigInt(spendCount(notes, pricing)) + pricing.gasDropFee

/** Anyone can pay fees to make them look high, so `usualFee` makes dust only of notes under this share of the balance. */
const SMALL_SHARE = 1000n
/** Without any price, dust is the smallest notes that together are under this share. */
const NEGLIGIBLE_SHARE = 1_000_000n

function withoutDust<T extends Valued>(notes: T[], { canJoin, fee, usualFee = 0n }: Pricing): T[] {
  const isWorth = (value: bigint, cost: bigint) => value * BigInt(canJoin ? NOTES_PER_MERGE : 1) > cost
  if (fee > 0n) return notes.filter(({ value }) => isWorth(value, fee))
  const total = totalValue(notes)
  let smallest = 0n
  const last = notes.findLastIndex(({ value }) => {
    smallest += value
    return smallest * NEGLIGIBLE_SHARE >= total && (isWorth(value, usualFee) || value * SMALL_SHARE >= total)
  })
  return notes.slice(0, last + 1)
}

export interface Capacity<T> {
  /** The most that can arrive. */
  amount: bigint
  /** What sending that much costs. */
  fee: bigint
  /** The notes that it takes, largest first. */
  notes: T[]
  /** The notes that are worth less than they would add to the fee. */
  dust: T[]
}

/** `notes` are largest first. With `isOneSpend`, as for a gift, the transfer cannot have parts. */
export function capacityOf<T extends Valued>(notes: T[], pricing: Pricing, isOneSpend = false): Capacity<T> {
  let best = { count: 0, amount: 0n }
  let total = 0n
  for (const [at, { value }] of withoutDust(notes, pricing).entries()) {
    total += value
    const amount = total - costOf(at + 1, pricing)
    if (amount > best.amount) best = { count: at + 1, amount }
  }
  const used = notes.slice(0, isOneSpend && !pricing.canJoin ? Math.min(1, best.count) : best.count)
  const fee = used.length > 0 ? costOf(used.length, pricing) : 0n
  return { amount: totalValue(used) - fee, fee, notes: used, dust: notes.slice(best.count) }
}
