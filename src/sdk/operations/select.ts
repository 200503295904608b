// Which notes a spend uses.
import type { Address } from 'viem'
import { GhostError, type GhostErrorReason } from '../../protocol/error.ts'
import type { OwnedNote } from '../account/notes.ts'
import { type AccountView, plainNotes } from '../account/view.ts'
import { type Fees, NO_FEES } from './fees.ts'
import { type Forwarding, isSpend, liveSteps, type Operation, type SpendOperation } from './operation.ts'
import { heldLeaves, type StatusView } from './status.ts'

/** Each note takes a proof and a transaction, and anyone can send an account a thousand worthless ones. */
export const MAX_SPENDS = 32

export const totalValue = (notes: { value: bigint }[]) => notes.reduce((sum, { value }) => sum + value, 0n)

/** Largest first. */
export function freeNotes(view: StatusView, operations: Operation[], token: Address): OwnedNote[] {
  const held = heldLeaves(operations, view)
  return plainNotes(view)
    .filter((note) => note.token === token && !held.has(note.leaf))
    .sort((a, b) => Number(b.value - a.value))
}

/** Each spend pays a fee, so a note delivers less than it holds, and a small one delivers nothing. */
const afterFee = <T extends { value: bigint }>(notes: T[], fee: bigint) =>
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

/**
 * For a transfer with a caller's key, dust is also any note below 1/32 of what is missing. That does not depend on a
 * device's fee, and a stranger cannot slow the account's transfers down by sending it small notes.
 */
export const isKeyedDust = (note: { value: bigint }, missing: bigint) => BigInt(MAX_SPENDS) * note.value < missing

interface Candidate {
  note: OwnedNote
  /** What the note can deliver after its fee. */
  value: bigint
}

/** Every device starts with the same note, so of two attempts at one transfer only one can land. */
function selectOldestFirst(candidates: Candidate[], amount: bigint, gasDropFee: bigint, first: Candidate[]) {
  const oldest = candidates.toSorted((a, b) => a.note.leafIndex - b.note.leafIndex)
  const chosen: Candidate[] = []
  for (let missing = amount; missing + gasDropFee > 0n; missing = amount - totalValue(chosen)) {
    const next = first[chosen.length] ?? oldest.find((one) => !chosen.includes(one) && !isKeyedDust(one.note, missing))
    if (!next) return undefined
    chosen.push(next)
  }
  return chosen
}

export interface NoteChoice {
  token: Address
  amount: bigint
  fees: Fees
  to?: string
  forwarding?: Forwarding
  /** Whether one note must cover it all, as for a gift. */
  isSingle?: boolean
  /** Whether the caller gave an idempotency key. */
  isKeyed?: boolean
  /** The leaves for which this transfer's own proofs can still land. They are taken first. */
  live?: bigint[]
}

const tooLittle = (message: string, reason?: GhostErrorReason) =>
  new GhostError('INSUFFICIENT_BALANCE', message, { reason })

export const mustWait = (message: string) =>
  new GhostError('NOTE_UNAVAILABLE', message, { retryable: true, reason: 'EARLIER_ATTEMPT_LIVE' })

export const isSameTarget = (a: Pick<NoteChoice, 'to' | 'forwarding'>, b: typeof a) =>
  a.to === b.to &&
  (['action', 'via', 'domain'] as const).every((field) => a.forwarding?.[field] === b.forwarding?.[field])

function checkFunds(all: OwnedNote[], free: OwnedNote[], { amount, fees }: NoteChoice) {
  if (amount <= 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
  if (amount > totalValue(all)) throw tooLittle('This is more than your private balance.')
  if (amount > totalValue(free))
    throw tooLittle(
      'Part of your balance is held by an unfinished transfer. Finish it or give it up first.',
      'HELD_BY_UNFINISHED',
    )
  if (amount + fees.gasDropFee > totalValue(afterFee(free, fees.fee)))
    throw tooLittle('This and the relayer’s fee are more than your private balance.')
}

/** The notes that a spend would use, in order. `others` are the journal's other operations. */
export function chooseNotes(view: StatusView & Pick<AccountView, 'time'>, others: Operation[], choice: NoteChoice) {
  const { token, amount, fees, to, forwarding, isSingle, isKeyed, live = [] } = choice
  const [all, free] = [freeNotes(view, [], token), freeNotes(view, others, token)]
  checkFunds(all, free, choice)
  const needed = amount + fees.gasDropFee
  const candidates = afterFee(isKeyed ? all : free, fees.fee).filter(({ value }) => !isSingle || value >= needed)
  const liveInputs = (matches: (other: SpendOperation) => boolean) =>
    others
      .filter(isSpend)
      .filter(matches)
      .flatMap((other) => liveSteps(other, view.time).flatMap(({ inputs }) => inputs))
      .filter((input) => all.some(({ leaf }) => leaf === input))

  // Reusing the notes of an abandoned transfer to the same address lets only one of the two land.
  const abandoned = isKeyed
    ? []
    : liveInputs((other) => other.to === to && !!other.closed).filter((input) =>
        free.some(({ leaf }) => leaf === input),
      )
  const inDoubt = live.length > 0 ? live : abandoned
  // A relayer that kept an instruction could pair it with a new spend of its note, and pay the old recipient.
  const instructed = liveInputs((other) => !!forwarding && other.kind === 'forward' && !isSameTarget(other, choice))
  const isInstructed = ({ note }: Candidate) => instructed.includes(note.leaf)

  const select = (among: Candidate[], first: Candidate[] = []) =>
    isKeyed ? selectOldestFirst(among, amount, fees.gasDropFee, first) : selectNotes(among, needed, first)
  if (!select(candidates))
    throw isSingle
      ? tooLittle(
          'A gift comes from a single note, and none of yours is this large. Make a smaller gift, or commit this amount first.',
          'NO_NOTE_LARGE_ENOUGH',
        )
      : tooLittle(`This would take more than ${MAX_SPENDS} transactions. Send it in parts.`, 'TOO_MANY_NOTES')

  const usable = isKeyed ? candidates : candidates.filter((one) => !isInstructed(one))
  const first = usable.filter(({ note }) => inDoubt.includes(note.leaf))
  const chosen = select(usable, first)
  // A second gift can be taken back; a second payment cannot.
  if (inDoubt.length > 0 && (live.length > 0 || !isSingle) && (first.length === 0 || !chosen))
    throw mustWait(
      'An earlier transfer to this address can still go through, for up to an hour. Wait, so that it is not paid twice.',
    )
  if (!chosen || chosen.some(isInstructed))
    throw mustWait(
      'A transfer of this money that you gave up can still be sent to its old recipient, for up to an hour. Wait until it has expired, then try again.',
    )
  return chosen.map(({ note }) => note)
}
