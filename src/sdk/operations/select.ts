// Which notes a spend uses.
import type { Address } from 'viem'
import { GhostError, type GhostErrorReason } from '../../protocol/error.ts'
import type { OwnedNote } from '../account/notes.ts'
import { type AccountView, plainNotes } from '../account/view.ts'
import { type Charges, canJoin, costOf, type Pricing, pricingOf, totalValue, type Valued } from './capacity.ts'
import { type Forwarding, isSpend, liveDeliveries, type Operation, type SpendOperation } from './operation.ts'
import { heldLeaves, type StatusView } from './status.ts'

const largestFirst = (a: Valued, b: Valued) => Number(b.value - a.value)

/** Largest first. */
export function freeNotes(view: StatusView, operations: Operation[], token: Address): OwnedNote[] {
  const held = heldLeaves(operations, view)
  return plainNotes(view)
    .filter((note) => note.token === token && !held.has(note.leaf))
    .sort(largestFirst)
}

/** What spending the account's notes of `token` costs. Without a quote, a wallet sends. */
export const pricingFor = (view: AccountView, token: Address, quote?: Charges, isForwarded = false): Pricing => ({
  ...pricingOf(canJoin(view, freeNotes(view, [], token)), quote, isForwarded),
  usualFee: view.usualFees.get(token),
})

/**
 * The fewest of `notes` (largest first) that cover `amount` and their fees, ending with the smallest that will do.
 * `first` are taken before any other: all of them where notes are joined, and otherwise as many as are needed.
 */
export function selectNotes<T extends Valued>(notes: T[], amount: bigint, pricing: Pricing, first: T[] = []) {
  const chosen: T[] = pricing.canJoin ? [...first] : []
  const rest = notes.filter((note) => !first.includes(note))
  for (let total = totalValue(chosen); total < amount + costOf(chosen.length, pricing); ) {
    const missing = amount + costOf(chosen.length + 1, pricing) - total
    const willDo = (note: T | undefined) => !!note && note.value >= missing
    const next = first[chosen.length] ?? (willDo(rest[0]) ? rest.findLast(willDo) : rest.shift())
    if (!next) return undefined
    chosen.push(next)
    total += next.value
  }
  return chosen
}

/** A transfer with a caller's key passes over notes below this share of what is missing. */
const KEYED_DUST_SHARE = 32n

/**
 * The note that the next delivery of a transfer with a caller's key must spend: the oldest that is not dust. Every device
 * finds the same one, so of two attempts only one can land. A stranger's small notes cannot slow the account down.
 */
export function anchorOf<T extends OwnedNote>(notes: T[], { amount, pricing, isSingle }: NoteChoice): T | undefined {
  const { canJoin, fee } = pricing
  // A further input costs no fee, so where notes are joined the choice does not depend on a device's fee.
  const qualifies = ({ value }: T) =>
    isSingle && !canJoin ? value >= amount + fee : KEYED_DUST_SHARE * value >= amount && (canJoin || value > fee)
  return notes.filter(qualifies).sort((a, b) => a.leafIndex - b.leafIndex)[0]
}

/** Each note delivers a part, so each is the anchor of what is missing by then. */
function selectOldestFirst(notes: OwnedNote[], choice: NoteChoice, first: OwnedNote[]) {
  const { fee, gasDropFee } = choice.pricing
  const chosen: OwnedNote[] = []
  for (let amount = choice.amount; amount + gasDropFee > 0n; ) {
    const rest = notes.filter((note) => !chosen.includes(note))
    const next = first[chosen.length] ?? anchorOf(rest, { ...choice, amount })
    if (!next) return undefined
    chosen.push(next)
    amount -= next.value - fee
  }
  return chosen
}

export interface NoteChoice {
  token: Address
  amount: bigint
  pricing: Pricing
  to?: string
  forwarding?: Forwarding
  /** Whether one spend must deliver it all, as for a gift. */
  isSingle?: boolean
  /** Whether the caller gave an idempotency key. */
  isKeyed?: boolean
  /** The leaves for which this transfer's own deliveries can still land. They are taken first. */
  live?: bigint[]
}

const tooLittle = (message: string, reason?: GhostErrorReason) =>
  new GhostError('INSUFFICIENT_BALANCE', message, { reason })

export const mustWait = (message: string) =>
  new GhostError('NOTE_UNAVAILABLE', message, { retryable: true, reason: 'EARLIER_ATTEMPT_LIVE' })

export const isSameTarget = (a: Pick<NoteChoice, 'to' | 'forwarding'>, b: typeof a) =>
  a.to === b.to &&
  (['action', 'via', 'domain'] as const).every((field) => a.forwarding?.[field] === b.forwarding?.[field])

function checkFunds(all: OwnedNote[], free: OwnedNote[], { amount, pricing }: NoteChoice) {
  if (amount <= 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
  if (amount > totalValue(all)) throw tooLittle('This is more than your private balance.')
  if (amount > totalValue(free))
    throw tooLittle(
      'Part of your balance is held by an unfinished transfer. Finish it or give it up first.',
      'HELD_BY_UNFINISHED',
    )
  if (!selectNotes(free, amount, pricing)) throw feeNotCovered()
}

export const feeNotCovered = () => tooLittle('This and the relayer’s fee are more than your private balance.')

/** Chooses among `notes`, starting with `first`. Undefined if they cannot deliver the amount. */
function selectorFor(choice: NoteChoice, all: OwnedNote[]) {
  const { amount, pricing, isKeyed, isSingle } = choice
  const anchor = isKeyed ? anchorOf(all, choice) : undefined
  return (notes: OwnedNote[], first: OwnedNote[] = []) => {
    if (!pricing.canJoin) {
      const least = isSingle ? amount + costOf(1, pricing) : pricing.fee + 1n
      const [usable = [], start = []] = [notes, first].map((some) => some.filter(({ value }) => value >= least))
      if (first.length > 0 && start.length === 0) return undefined
      return isKeyed ? selectOldestFirst(usable, choice, start) : selectNotes(usable, amount, pricing, start)
    }
    // Merges start with the largest notes, and never reach the last, so the anchor is an input of the delivery.
    const order = (a: OwnedNote, b: OwnedNote) => Number(a === anchor) - Number(b === anchor) || largestFirst(a, b)
    return selectNotes(notes, amount, pricing, first.length === 0 && anchor ? [anchor] : first)?.sort(order)
  }
}

function cannotDeliver({ pricing, isSingle }: NoteChoice) {
  if (pricing.canJoin)
    return tooLittle(
      'A transfer with a key must also spend your oldest note, which would take one more fee than your balance covers. Send a little less.',
    )
  return isSingle
    ? tooLittle(
        'Here a gift comes from a single note, and none of yours is this large. Make a smaller gift, or commit this amount first.',
        'NO_NOTE_LARGE_ENOUGH',
      )
    : tooLittle(
        `Here a transfer with a key takes only notes of at least 1/${KEYED_DUST_SHARE} of what is missing, and yours are smaller. Send it in parts.`,
        'TOO_MANY_NOTES',
      )
}

/** The notes that a spend would use, in order. `others` are the journal's other operations. */
export function chooseNotes(view: StatusView & Pick<AccountView, 'time'>, others: Operation[], choice: NoteChoice) {
  const { token, pricing, to, forwarding, isSingle, isKeyed, live = [] } = choice
  const all = freeNotes(view, [], token)
  const held = heldLeaves(others, view)
  const free = all.filter(({ leaf }) => !held.has(leaf))
  checkFunds(all, free, choice)
  const select = selectorFor(choice, all)
  const candidates = isKeyed && !pricing.canJoin ? all : free
  if (!select(candidates)) throw cannotDeliver(choice)

  const liveInputs = (matches: (other: SpendOperation) => boolean) =>
    others
      .filter(isSpend)
      .filter(matches)
      .flatMap((other) => liveDeliveries(other, view.time).map(({ inputs }) => inputs))
  const isIn = (notes: OwnedNote[]) => (input: bigint) => notes.some(({ leaf }) => leaf === input)
  // Reusing the notes of an abandoned transfer to the same address lets only one of the two land.
  const abandoned = liveInputs((other) => !isKeyed && other.to === to && !!other.closed)
    .filter((inputs) => inputs.every(isIn(all)))
    .flat()
    .filter(isIn(free))
  const inDoubt = live.length > 0 ? live : abandoned
  // A relayer that kept an instruction could pair it with a new spend of its note, and pay the old recipient.
  const instructed = liveInputs((other) => !!forwarding && other.kind === 'forward' && !isSameTarget(other, choice))
  const isInstructed = (note: OwnedNote) => instructed.some(([first]) => first === note.leaf)

  const usable = candidates.filter((note) => (isKeyed && !pricing.canJoin) || !isInstructed(note))
  const first = (isKeyed ? all : usable).filter(({ leaf }) => inDoubt.includes(leaf))
  // A second gift can be taken back; a second payment cannot.
  const mustConflict = inDoubt.length > 0 && (live.length > 0 || !isSingle)
  const chosen = select(usable, first) ?? (mustConflict ? undefined : select(usable))
  if (mustConflict && (first.length === 0 || !chosen))
    throw mustWait(
      'An earlier transfer to this address can still go through, for up to an hour, or about a week from a contract wallet. Wait, so that it is not paid twice.',
    )
  if (!chosen || chosen.some(isInstructed))
    throw mustWait(
      'A transfer of this money that you gave up can still be sent to its old recipient, for up to an hour, or about a week from a contract wallet. Wait until it has expired, then try again.',
    )
  return chosen
}
