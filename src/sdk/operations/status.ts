// How far an operation has come. Only the chain decides that, so every device of an account gets the same answer.
import type { Hex } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Delivery, ForwardingResult } from '../account/deliveries.ts'
import type { AccountView } from '../account/view.ts'
import { type CommitOperation, isSpend, type Operation, type SpendOperation, type SpendStep } from './operation.ts'

/** `unavailable`: the step's note was spent by something else, or a reorg removed it. */
export type StepStatus = 'open' | 'done' | 'unavailable'

export interface Status {
  steps: StepStatus[]
  /** What is to arrive in all. */
  amount: bigint
  delivered: bigint
  isDone: boolean
  /** The relayer's fees and the gas drop: as they landed, and as planned for the open steps. */
  fee: bigint
  gasDrop: bigint
  /** The transactions that carry the operation's mark, from any device. */
  deliveries: Delivery[]
  transactions: Hex[]
  /** Where a forwarder sent money that was meant for this operation's recipient. */
  misdirection?: ForwardingResult
}

export type StatusView = Pick<AccountView, 'notes' | 'deliveries'>

export const sumOf = <T>(items: readonly T[], pick: (item: T) => bigint) =>
  items.reduce((sum, item) => sum + pick(item), 0n)

export const noteUnavailable = () =>
  new GhostError(
    'NOTE_UNAVAILABLE',
    'The money set aside for this was spent by another transaction, or its commit was undone. Check your activity before you send it again.',
  )

function totals(amount: bigint, deliveries: Delivery[], planned: Pick<SpendStep, 'fee' | 'gasDrop'>[]) {
  const delivered = sumOf(deliveries, (delivery) => delivery.amount)
  const isDone = deliveries.length > 0 && delivered >= amount
  const costs = isDone ? deliveries : [...deliveries, ...planned]
  const [fee, gasDrop] = [sumOf(costs, (cost) => cost.fee), sumOf(costs, (cost) => cost.gasDrop)]
  const transactions = deliveries.map(({ transaction }) => transaction)
  return { amount, delivered, isDone, fee, gasDrop, deliveries, transactions }
}

export function commitStatus({ amount, steps }: CommitOperation, view: StatusView): Status {
  const found = steps.map(({ mark, note }) =>
    view.deliveries.filter(
      ({ kind, leaf, ...other }) => other.mark === mark || (kind === 'commit' && leaf === note.leaf),
    ),
  )
  return { steps: found.map(({ length }) => (length > 0 ? 'done' : 'open')), ...totals(amount, found.flat(), []) }
}

/** For steps without a mark. Only we can make their outputs, so those settle it. The recipient is unchecked. */
function hasLanded({ inputs, outputs, revealed, recipient }: SpendStep, { notes }: StatusView): boolean {
  const spend = notes.find(({ leaf }) => leaf === inputs[0])?.spend
  return (
    spend?.amount === revealed &&
    outputs.every(({ leaf }, at) => leaf === spend.outLeaves[at]) &&
    (spend.outLeaves.some((leaf) => leaf !== 0n) || spend.recipient === recipient)
  )
}

/** Deliveries that fail `counts` carry the operation's mark, but did not reach its recipient. */
export function spendStatus(
  operation: SpendOperation,
  view: StatusView,
  counts: (delivery: Delivery) => boolean = () => true,
): Status {
  const attempts = [...operation.steps, ...(operation.replaced ?? [])]
  const landed = attempts.filter((step) => hasLanded(step, view)).map(({ inputs }) => inputs[0])
  const marked = view.deliveries.filter(
    ({ kind, mark, leaf }) => mark === operation.mark || (kind !== 'commit' && landed.includes(leaf)),
  )
  const deliveries = marked.filter(counts)
  const isUnspent = (input: bigint) => view.notes.some(({ leaf, spend }) => leaf === input && !spend)
  const steps = operation.steps.map(({ inputs }): StepStatus => {
    if (inputs.every(isUnspent)) return 'open'
    return deliveries.some(({ leaf }) => leaf === inputs[0]) ? 'done' : 'unavailable'
  })
  const open = operation.steps.filter((_, at) => steps[at] === 'open')
  const misdirection = marked.find((delivery) => !counts(delivery))?.forwarding
  return { steps, ...totals(operation.amount, deliveries, open), misdirection }
}

/**
 * The leaves that operations under way have set aside. One that another device has finished holds none. Nor does one with
 * a caller's key: it must always take the oldest note, and it plans its rest anew if another transfer takes that first.
 */
export const heldLeaves = (operations: Operation[], view: StatusView) =>
  new Set(
    operations
      .filter(isSpend)
      .filter((one) => !one.closed && one.idempotencyKey === undefined && !spendStatus(one, view).isDone)
      .flatMap(({ steps }) => steps.flatMap(({ inputs }) => inputs)),
  )
