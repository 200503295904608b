// Plans the steps that deliver what a spend still lacks, for a new transfer and for one that is resumed.
import { GhostError, withDetails } from '../../protocol/error.ts'
import type { OwnedNote } from '../account/notes.ts'
import type { Quote } from '../service/relayer.ts'
import { capacityOf, costOf, totalValue } from './capacity.ts'
import { chargesOf } from './fees.ts'
import { type Forwarding, isMerge, isSpend, liveDeliveries, type Operation, type SpendOperation } from './operation.ts'
import { anchorOf, chooseNotes, freeNotes, mustWait, type NoteChoice, pricingFor } from './select.ts'
import { spendStatus, sumOf } from './status.ts'
import { type Planning, planJoined, planShares, type Share, sourcesOf, stepsThatAre } from './steps.ts'

/** The notes of the open steps, if they still deliver exactly what is missing, and still exclude a rival attempt. */
function keptNotes(planning: Planning, choice: NoteChoice): OwnedNote[] | undefined {
  const { token, amount, pricing, isKeyed, live = [] } = choice
  const open = stepsThatAre(planning, 'open')
  const all = freeNotes(planning.view, [], token)
  const byLeaf = new Map(all.map((note) => [note.leaf, note]))
  const notes = sourcesOf(open).flatMap((leaf) => byLeaf.get(leaf) ?? [])
  const next = pricing.canJoin ? notes : notes.slice(0, 1)
  const anchor = isKeyed && !next.some(({ leaf }) => live.includes(leaf)) ? anchorOf(all, choice) : undefined
  const fit =
    sumOf(open, ({ delivers }) => delivers) === amount &&
    totalValue(notes) >= amount + costOf(notes.length, pricing) &&
    (pricing.canJoin || open.every((step) => step.inputs.length === 1 && !isMerge(step))) &&
    (!anchor || next.includes(anchor))
  return fit ? notes : undefined
}

/** Where each note delivers a part: the open steps at today's fee, if each of their notes can pay it. */
function keptShares(planning: Planning, notes: OwnedNote[], choice: NoteChoice, isGasDropDue: boolean) {
  const shares = stepsThatAre(planning, 'open').map(({ delivers, gasDrop }, at) => ({
    notes: notes.slice(at, at + 1),
    delivers,
    carriesGasDrop: !!choice.forwarding || (isGasDropDue && gasDrop > 0n),
  }))
  const canPay = (share: Share) =>
    share.delivers + chargesOf(planning.quote, share.carriesGasDrop).fee <= totalValue(share.notes)
  return shares.every(canPay) && (!isGasDropDue || shares.some((share) => share.carriesGasDrop)) ? shares : undefined
}

function divide(notes: OwnedNote[], { amount, forwarding }: NoteChoice, quote?: Quote, isGasDropDue = false): Share[] {
  const largest = notes.reduce((a, b) => (b.value > a.value ? b : a))
  let missing = amount
  const shares = notes.map((note, at) => {
    const carriesGasDrop = !!forwarding || (isGasDropDue && note === largest)
    // Each later step keeps a unit to deliver, since a transfer ends when its amount has arrived.
    const most = missing - BigInt(notes.length - 1 - at)
    const net = note.value - chargesOf(quote, carriesGasDrop).fee
    const delivers = net < most ? net : most
    missing -= delivers
    return { notes: [note], delivers, carriesGasDrop }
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
    spendStatus(other, planning.view).deliveries.some(({ inputs }) => inputs.some((leaf) => lost.includes(leaf)))
  if (others.filter(isSpend).some(hasOvertaken))
    throw new GhostError(
      'NOTE_UNAVAILABLE',
      'A transfer to this address that you gave up has gone through after all. Check your activity, and give this one up. If it is still due, send it anew.',
    )
}

/** The inputs of the operation's deliveries that can still land. `isUndone`: a reorg has removed one of those notes. */
function liveInputsOf({ operation, view }: Planning) {
  const noteAt = (input: bigint) => view.notes.find(({ leaf }) => leaf === input)
  const inputs = liveDeliveries(operation, view.time).flatMap((step) =>
    step.inputs.some((leaf) => noteAt(leaf)?.spend) ? [] : step.inputs,
  )
  return { live: inputs.filter(noteAt), isUndone: !inputs.every(noteAt) }
}

/** Plans a spend from the account's plain notes. */
export async function planFromBalance<T extends SpendOperation>(
  planning: Planning<T>,
  { forwarding, isSingle }: { forwarding?: Forwarding; isSingle?: boolean } = {},
): Promise<T> {
  const { session, view, operation, status, quote } = planning
  const { id, token, to, idempotencyKey } = operation
  const isKeyed = idempotencyKey !== undefined
  const others = (await session.journal.list()).filter((other) => other.id !== id)
  if (!isKeyed && !isSingle && !operation.closed) checkNotOvertaken(planning, others)
  const isGasDropDue = !!quote?.gasDrop && !forwarding && !status.deliveries.some(({ gasDrop }) => gasDrop > 0n)
  const carriesGasDrop = isGasDropDue || !!forwarding
  const charges = quote && { fee: quote.fee, gasDropFee: carriesGasDrop ? quote.gasDropFee : 0n }
  const pricing = pricingFor(view, token, charges, !!forwarding)
  const available = capacityOf(freeNotes(view, others, token), pricing, isSingle).amount
  const amount = operation.isMax && operation.amount === 0n ? available : operation.amount
  if (operation.isMax && amount === 0n)
    throw new GhostError('INSUFFICIENT_BALANCE', 'The account has nothing of this token to send, after the fee.')

  const { live, isUndone } = liveInputsOf(planning)
  const missing = amount - status.delivered
  const choice: NoteChoice = { token, to, pricing, forwarding, isSingle, isKeyed, live, amount: missing }
  const kept = keptNotes(planning, choice)
  function choose() {
    // The note could be mined again, and its proof with it. A keyed transfer's was the oldest, so it has no rival.
    if (isUndone && !isKeyed)
      throw mustWait(
        'A reorg undid a note that this transfer was about to spend, and both may come back. Try again in an hour.',
      )
    return chooseNotes(view, others, choice)
  }
  try {
    const fixed = { ...planning, operation: { ...operation, amount } }
    if (pricing.canJoin) return await planJoined(fixed, { notes: kept ?? choose(), delivers: missing, carriesGasDrop })
    const shares = kept && keptShares(planning, kept, choice, isGasDropDue)
    return await planShares(fixed, shares ?? divide(choose(), choice, quote, isGasDropDue))
  } catch (error) {
    // A key can keep an amount that is available from being sent.
    throw error instanceof GhostError && error.code === 'INSUFFICIENT_BALANCE' && available < missing
      ? withDetails(error, { available })
      : error
  }
}
