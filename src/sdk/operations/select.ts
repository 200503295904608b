import type { Address } from 'viem'
import { type AccountView, type OwnedNote, plainNotes } from '../account/view.ts'
import { type Fees, NO_FEES } from './fees.ts'
import type { Operation } from './journal.ts'
import { heldLeaves } from './status.ts'

/** Each note takes a proof and a transaction, and anyone can send an account a thousand worthless ones. */
export const MAX_SPENDS = 32

export const totalValue = (notes: { value: bigint }[]) => notes.reduce((sum, { value }) => sum + value, 0n)

/** Largest first. */
export function freeNotes(view: AccountView, operations: Operation[], token: Address): OwnedNote[] {
  const held = heldLeaves(operations)
  return plainNotes(view)
    .filter((note) => note.token === token && !held.has(note.leaf))
    .sort((a, b) => Number(b.value - a.value))
}

/** Each spend pays a fee, so a note delivers less than it holds, and a small one delivers nothing. */
export const afterFee = <T extends { value: bigint }>(notes: T[], fee: bigint) =>
  notes.filter(({ value }) => value > fee).map((note) => ({ note, value: note.value - fee }))

/** The most that one plan can deliver from `notes`, which are largest first. */
export function maxAmount(notes: OwnedNote[], spends = MAX_SPENDS, { fee, gasDropFee }: Fees = NO_FEES): bigint {
  const most = totalValue(afterFee(notes, fee).slice(0, spends)) - gasDropFee
  return most > 0n ? most : 0n
}

/**
 * The fewest of `notes` (largest first) that cover `amount`, ending with the smallest that will do.
 * `first` are taken before any other.
 */
export function selectNotes<T extends { value: bigint }>(notes: T[], amount: bigint, first: T[] = []): T[] | undefined {
  const chosen: T[] = []
  const rest = notes.filter((note) => !first.includes(note))
  for (let missing = amount; missing > 0n; missing = amount - totalValue(chosen)) {
    const next = first[chosen.length] ?? rest.findLast(({ value }) => value >= missing) ?? rest.shift()
    if (!next || chosen.length === MAX_SPENDS) return undefined
    chosen.push(next)
  }
  return chosen
}
