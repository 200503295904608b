// Makes the steps of a spend from the notes that were chosen for it.
import { type Address, zeroAddress } from 'viem'
import { randomBytes } from '../../protocol/bytes.ts'
import { MAX_INPUTS } from '../../protocol/circuits.ts'
import { GhostError } from '../../protocol/error.ts'
import { changeBlinding } from '../../protocol/marks.ts'
import { noteKeyOf, nullifierOf } from '../../protocol/note.ts'
import { NO_OUTPUT, type Output } from '../../protocol/spend.ts'
import { MAX_LEAVES } from '../../protocol/tree.ts'
import type { OwnedNote } from '../account/notes.ts'
import type { AccountView } from '../account/view.ts'
import type { Quote } from '../service/relayer.ts'
import { totalValue } from './capacity.ts'
import { chargesOf } from './fees.ts'
import { noteFor, SELF } from './notes.ts'
import { isMerge, type SpendOperation, type SpendStep } from './operation.ts'
import { feeNotCovered } from './select.ts'
import type { Session } from './session.ts'
import { outputCount } from './spend.ts'
import type { Status } from './status.ts'

/** A note of the account's, or one that an earlier step will make. */
export type StepInput = Pick<OwnedNote, 'leaf' | 'nullifier' | 'tag' | 'value'>

/** How a kind of spend pays: the vault pays a public `recipient`, or a private `payment` is one of the outputs. */
export type Payout =
  | { recipient(firstInput: StepInput): Promise<Address> | Address }
  | { payment(note: { value: bigint; tag: bigint }, isWhole: boolean): Promise<Output> }

export interface Planning<T extends SpendOperation = SpendOperation> {
  session: Session
  view: AccountView
  operation: T
  status: Status
  /** Undefined where a wallet sends. */
  quote: Quote | undefined
  payout: Payout
}

/** What one step is to do. */
export interface Share {
  notes: StepInput[]
  delivers: bigint
  carriesGasDrop: boolean
}

/** A merge pays the account a note of zero beside its change, so that it looks like any private payment. */
export const mergePayout = (session: Session): Payout => ({ payment: (note) => noteFor(session, SELF, note) })

/** `room` is how many more leaves the tree takes. */
async function planStep(planning: Planning, { notes, delivers, carriesGasDrop }: Share, room: number) {
  const { session, operation, quote } = planning
  const payout = delivers === 0n ? mergePayout(session) : planning.payout
  const { fee, gasDrop } = chargesOf(quote, carriesGasDrop)
  const first = notes[0] as StepInput
  const { nullifier, tag } = first
  const left = totalValue(notes) - delivers - fee
  if (left < 0n) throw feeNotCovered()
  const isPublic = 'recipient' in payout
  const recipient = isPublic ? await payout.recipient(first) : zeroAddress
  const inputs = notes.map(({ leaf }) => leaf) as SpendStep['inputs']
  const revealed = isPublic ? delivers + fee : fee
  const stepWith = (...outputs: SpendStep['outputs']): SpendStep => ({
    ...{ inputs, outputs, delivers, revealed },
    ...{ recipient, fee, gasDrop },
  })
  if (isPublic && room < 1 && left === 0n) return stepWith(NO_OUTPUT, NO_OUTPUT)
  if (room < (isPublic ? 1 : 2))
    throw new GhostError('INVALID_AMOUNT', 'The pool is full, so notes can only be revealed whole.')

  // Change is written even when it is zero: it carries the mark, and hides that the note was emptied.
  const blinding = changeBlinding(session.keys.viewKey, operation.mark, { nullifier, recipient, fee })
  const change = await noteFor(session, SELF, { value: left, tag, blinding })
  if (isPublic) return stepWith(change, NO_OUTPUT)
  const payment = await payout.payment({ value: delivers, tag }, delivers === operation.amount)
  // The order is random, so that the change cannot be told from the payment.
  return (randomBytes(1)[0] as number) % 2 ? stepWith(payment, change) : stepWith(change, payment)
}

export const stepsThatAre = ({ operation, status }: Omit<Planning, 'payout'>, wanted: Status['steps'][number]) =>
  operation.steps.filter((_, at) => status.steps[at] === wanted)

/** Starts from the steps that are done. A planned step that already fits its share stays as it is. */
function openSteps<T extends SpendOperation>(planning: Planning<T>) {
  const { view, operation, quote } = planning
  const isSameSender = quote?.url === operation.quote?.url
  const planned = new Map(operation.steps.map((step) => [step.inputs.join(), step]))
  const steps = stepsThatAre(planning, 'done')
  let room = MAX_LEAVES - view.treeSize
  return {
    async add(share: Share): Promise<SpendStep> {
      const old = planned.get(share.notes.map(({ leaf }) => leaf).join())
      const { fee, gasDrop } = chargesOf(quote, share.carriesGasDrop)
      // The relayer may still be sending the old step, and would refuse a cheaper one for the same note.
      const mayKeepFee = quote && isSameSender && old?.maybeSubmitted && old.fee >= fee
      const fits = old?.delivers === share.delivers && old.gasDrop === gasDrop && (old.fee === fee || mayKeepFee)
      const step = { ...old, ...(fits ? old : await planStep(planning, share, room)) }
      steps.push(isSameSender ? step : { ...step, sent: undefined, relayed: undefined })
      room -= outputCount(step)
      return step
    },
    finish(): T {
      const kept = new Set(steps.map(({ outputs }) => outputs))
      const dropped = operation.steps.filter((old) => old.maybeSubmitted && !kept.has(old.outputs))
      return { ...operation, quote, steps, replaced: [...(operation.replaced ?? []), ...dropped] }
    },
  }
}

/** Plans one step for each share. */
export async function planShares<T extends SpendOperation>(planning: Planning<T>, shares: Share[]): Promise<T> {
  const steps = openSteps(planning)
  for (const share of shares) await steps.add(share)
  return steps.finish()
}

/** Plans one step that delivers `delivers` from `note`. */
export const planFromNote = <T extends SpendOperation>(planning: Planning<T>, note: OwnedNote, delivers: bigint) =>
  planShares(planning, [{ notes: [note], delivers, carriesGasDrop: true }])

/** The note into which a merge puts its inputs. */
export const mergedOutput = ({ outputs: [first, second] }: SpendStep) => (first.value >= second.value ? first : second)

/** Merges the first four of `notes` into the first of the next step, until one last step can take all that are left. */
export async function planJoined<T extends SpendOperation>(planning: Planning<T>, { notes, ...last }: Share) {
  const { keys, connection } = planning.session
  const steps = openSteps(planning)
  const left = [...notes]
  while (left.length > MAX_INPUTS) {
    const inputs = left.splice(0, MAX_INPUTS)
    const { leaf, value } = mergedOutput(await steps.add({ notes: inputs, delivers: 0n, carriesGasDrop: false }))
    const nullifier = nullifierOf(noteKeyOf(keys.viewKey, leaf), leaf, connection.network.scope)
    left.unshift({ leaf, value, nullifier, tag: (inputs[0] as StepInput).tag })
  }
  await steps.add({ ...last, notes: left })
  return steps.finish()
}

/** The inputs of these steps that are not made by one of them, in order. */
export function sourcesOf(steps: SpendStep[]): bigint[] {
  const made = new Set(steps.filter(isMerge).flatMap(({ outputs }) => outputs.map(({ leaf }) => leaf)))
  return steps.flatMap(({ inputs }) => inputs).filter((leaf) => !made.has(leaf))
}
