// Plans the steps that deliver what a spend still lacks, for a new transfer and for one that is resumed.
import { type Address, zeroAddress } from 'viem'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError, withDetails } from '../../protocol/error.ts'
import { changeBlinding } from '../../protocol/marks.ts'
import { NO_OUTPUT, type Output } from '../../protocol/spend.ts'
import { MAX_LEAVES } from '../../protocol/tree.ts'
import type { OwnedNote } from '../account/notes.ts'
import { type AccountView, plainNotes } from '../account/view.ts'
import type { Quote } from '../service/relayer.ts'
import { chargesOf, feesOf } from './fees.ts'
import { noteFor, SELF } from './notes.ts'
import {
  type Forwarding,
  isSpend,
  liveSteps,
  type Operation,
  type SpendOperation,
  type SpendStep,
} from './operation.ts'
import { chooseNotes, freeNotes, isKeyedDust, maxAmount, mustWait, type NoteChoice } from './select.ts'
import type { Session } from './session.ts'
import { outputCount } from './spend.ts'
import { type Status, spendStatus, sumOf } from './status.ts'

/** How a kind of spend pays: the vault pays a public `recipient`, or a private `payment` is one of the outputs. */
export type Payout =
  | { recipient(note: OwnedNote): Promise<Address> | Address }
  | { payment(note: { value: bigint; tag: bigint }, isWhole: boolean): Promise<Output> }

export interface Planning {
  session: Session
  view: AccountView
  operation: SpendOperation
  status: Status
  /** Undefined where a wallet sends. */
  quote: Quote | undefined
  payout: Payout
}

interface Share {
  note: OwnedNote
  delivers: bigint
  fee: bigint
  gasDrop: bigint
}

const shareOf = (note: OwnedNote, delivers: bigint, quote: Quote | undefined, carriesGasDrop: boolean): Share => ({
  note,
  delivers,
  ...chargesOf(quote, carriesGasDrop),
})

/** `room` is how many more leaves the tree takes. */
async function planStep({ session, operation, payout }: Planning, share: Share, room: number): Promise<SpendStep> {
  const { note, delivers, fee, gasDrop } = share
  const { leaf, nullifier, tag } = note
  const left = note.value - delivers - fee
  const isPublic = 'recipient' in payout
  const recipient = isPublic ? await payout.recipient(note) : zeroAddress
  const step = {
    inputs: [leaf] as [bigint],
    delivers,
    revealed: isPublic ? delivers + fee : fee,
    recipient,
    fee,
    gasDrop,
  }
  if (isPublic && room < 1 && left === 0n) return { ...step, outputs: [NO_OUTPUT, NO_OUTPUT] }
  if (room < (isPublic ? 1 : 2))
    throw new GhostError('INVALID_AMOUNT', 'The pool is full, so notes can only be revealed whole.')

  // Change is written even when it is zero: it carries the mark, and hides that the note was emptied.
  const blinding = changeBlinding(session.keys.viewKey, operation.mark, { nullifier, recipient, fee })
  const change = await noteFor(session, SELF, { value: left, tag, blinding })
  if (isPublic) return { ...step, outputs: [change, NO_OUTPUT] }
  const payment = await payout.payment({ value: delivers, tag }, delivers === operation.amount)
  // The order is random, so that the change cannot be told from the payment.
  return { ...step, outputs: (randomBytes(1)[0] as number) % 2 ? [payment, change] : [change, payment] }
}

const stepsThatAre = ({ operation, status }: Planning, wanted: Status['steps'][number]) =>
  operation.steps.filter((_, at) => status.steps[at] === wanted)

/** The steps that are done, and one for each share. A step that already fits its share stays as it is. */
async function withShares<T extends SpendOperation>(
  planning: Planning & { operation: T },
  shares: Share[],
): Promise<T> {
  const { view, operation, quote } = planning
  const isSameSender = quote?.url === operation.quote?.url
  const steps = stepsThatAre(planning, 'done')
  let room = MAX_LEAVES - view.treeSize
  for (const share of shares) {
    const old = operation.steps.find(({ inputs }) => inputs[0] === share.note.leaf)
    // The relayer may still be sending the old step, and would refuse a cheaper one for the same note.
    const mayKeepFee = quote && isSameSender && old?.maybeSubmitted && old.fee >= share.fee
    const fits =
      old?.delivers === share.delivers && old.gasDrop === share.gasDrop && (old.fee === share.fee || mayKeepFee)
    const step = { ...old, ...(fits ? old : await planStep(planning, share, room)) }
    steps.push(isSameSender ? step : { ...step, sent: undefined, relayed: undefined })
    room -= outputCount(step)
  }
  const dropped = operation.steps.filter(
    (old) => old.maybeSubmitted && !steps.some(({ outputs }) => outputs === old.outputs),
  )
  return { ...operation, quote, steps, replaced: [...(operation.replaced ?? []), ...dropped] }
}

/** The open steps at today's fee, if they still deliver exactly what is missing. */
function keptShares(planning: Planning, choice: NoteChoice, isGasDropDue: boolean): Share[] | undefined {
  const { view, quote } = planning
  const open = stepsThatAre(planning, 'open')
  const shares = open.map(({ inputs, delivers, gasDrop }) => {
    const note = view.notes.find(({ leaf }) => leaf === inputs[0]) as OwnedNote
    return shareOf(note, delivers, quote, !!choice.forwarding || (isGasDropDue && gasDrop > 0n))
  })
  const [next] = shares
  const isOlder = (note: OwnedNote) =>
    note.token === choice.token &&
    note.leafIndex < (next as Share).note.leafIndex &&
    note.value > choice.fees.fee &&
    (choice.isSingle ? note.value >= choice.amount + choice.fees.fee : !isKeyedDust(note, choice.amount))
  const fit =
    next &&
    sumOf(shares, ({ delivers }) => delivers) === choice.amount &&
    shares.every(({ note, delivers, fee }) => delivers + fee <= note.value) &&
    (!isGasDropDue || shares.some(({ gasDrop }) => gasDrop > 0n)) &&
    !(choice.isKeyed && !choice.live?.includes(next.note.leaf) && plainNotes(view).some(isOlder))
  return fit ? shares : undefined
}

function divide(notes: OwnedNote[], { amount, forwarding }: NoteChoice, quote?: Quote, isGasDropDue = false): Share[] {
  const largest = notes.reduce((a, b) => (b.value > a.value ? b : a))
  let missing = amount
  const shares = notes.map((note, at) => {
    const carriesGasDrop = !!forwarding || (isGasDropDue && note === largest)
    // Each later step keeps a unit to deliver, since a transfer ends when its amount has arrived.
    const most = missing - BigInt(notes.length - 1 - at)
    const net = note.value - chargesOf(quote, carriesGasDrop).fee
    const share = shareOf(note, net < most ? net : most, quote, carriesGasDrop)
    missing -= share.delivers
    return share
  })
  if (shares.some(({ delivers }) => delivers <= 0n))
    throw new GhostError('INSUFFICIENT_BALANCE', 'None of the notes for this transfer can pay for its gas drop.')
  return shares
}

/** A transfer takes the notes of a given-up one to the same address, so that only one of the two lands. */
function checkNotOvertaken(planning: Planning, others: Operation[]) {
  const lost = stepsThatAre(planning, 'unavailable').flatMap(({ inputs }) => inputs)
  const hasOvertaken = (other: SpendOperation) =>
    other.closed === 'stopped' &&
    other.to === planning.operation.to &&
    spendStatus(other, planning.view).deliveries.some(({ leaf }) => lost.includes(leaf))
  if (others.filter(isSpend).some(hasOvertaken))
    throw new GhostError(
      'NOTE_UNAVAILABLE',
      'A transfer to this address that you gave up has gone through after all. Check your activity, and give this one up. If it is still due, send it anew.',
    )
}

/** Plans a spend from the account's plain notes. */
export async function planFromBalance<T extends SpendOperation>(
  planning: Planning & { operation: T },
  { forwarding, isSingle }: { forwarding?: Forwarding; isSingle?: boolean } = {},
): Promise<T> {
  const { session, view, operation, status, quote } = planning
  const { id, token, to, idempotencyKey } = operation
  const others = (await session.journal.list()).filter((other) => other.id !== id)
  if (idempotencyKey === undefined && !isSingle && !operation.closed) checkNotOvertaken(planning, others)
  const isGasDropDue = !!quote?.gasDrop && !forwarding && !status.deliveries.some(({ gasDrop }) => gasDrop > 0n)
  const quoted = feesOf(quote, !!forwarding)
  const fees = { fee: quoted.fee, gasDropFee: isGasDropDue ? quoted.gasDropFee : 0n }
  const available = maxAmount(freeNotes(view, others, token), isSingle ? 1 : undefined, fees)
  const amount = operation.isMax && operation.amount === 0n ? available : operation.amount
  if (operation.isMax && amount === 0n)
    throw new GhostError('INSUFFICIENT_BALANCE', 'The account has nothing of this token to send, after the fee.')

  const noteAt = (input: bigint) => view.notes.find(({ leaf }) => leaf === input)
  const live = liveSteps(operation, view.time).flatMap(({ inputs }) => inputs.filter((leaf) => !noteAt(leaf)?.spend))
  // The note could be mined again, and its proof with it. A keyed transfer's was the oldest, so it has no rival.
  if (idempotencyKey === undefined && live.some((input) => !noteAt(input)))
    throw mustWait(
      'A reorg undid a note that this transfer was about to spend, and both may come back. Try again in an hour.',
    )
  const choice: NoteChoice = {
    ...{ token, to, fees, forwarding, isSingle },
    amount: amount - status.delivered,
    isKeyed: idempotencyKey !== undefined,
    live: live.filter(noteAt),
  }
  try {
    const shares =
      keptShares(planning, choice, isGasDropDue) ??
      divide(chooseNotes(view, others, choice), choice, quote, isGasDropDue)
    return await withShares({ ...planning, operation: { ...operation, amount } }, shares)
  } catch (error) {
    throw error instanceof GhostError && error.code === 'INSUFFICIENT_BALANCE'
      ? withDetails(error, { available })
      : error
  }
}

/** Plans one step that delivers `delivers` from `note`. */
export const planFromNote = <T extends SpendOperation>(
  planning: Planning & { operation: T },
  note: OwnedNote,
  delivers: bigint,
) => withShares(planning, [shareOf(note, delivers, planning.quote, true)])
