import { GhostError } from '../../protocol/error.ts'
import type { AccountView } from '../account/view.ts'
import { reachedTarget, sentElsewhere } from './forwarding-match.ts'
import type { Operation, SpendEffect, SpendOperation, SpendStep } from './journal.ts'

/** `unavailable`: the step's note was spent by something else, a reorg removed it, or its forwarder paid elsewhere. */
export type StepStatus = 'open' | 'done' | 'unavailable'

type Notes = Pick<AccountView, 'notes'> & Partial<Pick<AccountView, 'issuedNotes' | 'forwarded'>>

/** Whether a note is on chain with a memo of ours. */
export const hasLanded = (leaf: bigint, { notes, issuedNotes = [] }: Notes) =>
  [...notes, ...issuedNotes].some((note) => note.leaf === leaf)

/** What a step's forwarder did, if it was not what the operation asked for. */
function strayForwarding(operation: SpendOperation, { forwarder }: SpendStep, { forwarded = [] }: Notes) {
  const first = forwarded.find((other) => other.forwarder === forwarder)?.sent[0]
  return first && !reachedTarget(first, operation) ? first : undefined
}

export const noteUnavailable = () =>
  new GhostError(
    'NOTE_UNAVAILABLE',
    'The money set aside for this was spent by another transaction, or its commit was undone. Check your activity before you send it again.',
  )

/** The error that says where an operation's money went, if a forwarder sent any of it elsewhere. */
export function misdirectionOf(operation: Operation, view: Notes): GhostError | undefined {
  if (operation.kind === 'commit') return undefined
  const stray = operation.steps.map((step) => strayForwarding(operation, step, view)).find(Boolean)
  return stray && sentElsewhere(stray)
}

export function spendStatus(operation: SpendOperation, step: SpendStep, view: Notes): StepStatus {
  const note = view.notes.find(({ leaf }) => leaf === step.input)
  if (!note) return 'unavailable'
  if (!note.spend) return 'open'
  if (strayForwarding(operation, step, view)) return 'unavailable'
  const { outLeaves, amount, recipient } = note.spend
  // Only we can make these outputs, so they settle it. The recipient is needed only without them, and is unchecked.
  const landed = ({ outputs, revealed }: SpendEffect) =>
    outputs.every(({ leaf }, index) => leaf === outLeaves[index]) &&
    amount === revealed &&
    (outLeaves.some((leaf) => leaf !== 0n) || recipient === (step.forwarder ?? operation.to))
  return [step, ...(step.earlier ?? [])].some(landed) ? 'done' : 'unavailable'
}

/** What the chain says about each step. */
export function stepStatuses(operation: Operation, view: Notes): StepStatus[] {
  if (operation.kind !== 'commit') return operation.steps.map((step) => spendStatus(operation, step, view))
  return operation.steps.map(({ note }) => (hasLanded(note.leaf, view) ? 'done' : 'open'))
}

export const isDone = (operation: Operation, view: Notes) =>
  stepStatuses(operation, view).every((status) => status === 'done')

/** Whether nothing of it has landed, and nothing can. */
export function isDead(operation: SpendOperation, view: Notes): boolean {
  const statuses = stepStatuses(operation, view)
  const isSpent = (leaf: bigint) => view.notes.some((note) => note.leaf === leaf && note.spend)
  return operation.steps.every(({ input, offered }, at) => statuses[at] !== 'done' && (!offered || isSpent(input)))
}

/** Operations that still need the user: those under way, and finished ones that a reorg or a forwarder undid. */
export const unfinished = (operations: Operation[], view: Notes) =>
  operations.filter((operation) => operation.closed !== 'stopped' && !isDone(operation, view))

/** The leaves that operations under way are going to spend. */
export function heldLeaves(operations: Operation[]): Set<bigint> {
  return new Set(
    operations.flatMap((operation) =>
      operation.kind === 'commit' || operation.closed ? [] : operation.steps.map(({ input }) => input),
    ),
  )
}
