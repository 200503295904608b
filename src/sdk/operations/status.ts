// How far an operation has come. Only the chain decides that, so every device of an account gets the same answer.
import type { Hex } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Delivery, ForwardingResult } from '../account/deliveries.ts'
import type { AccountView } from '../account/view.ts'
import type { SpendEvent } from '../sync/events.ts'
import {
  type CommitOperation,
  isMerge,
  isSpend,
  type Operation,
  type SpendOperation,
  type SpendStep,
} from './operation.ts'

/** `unavailable`: one of the step's notes was spent by something else, or a reorg removed it. */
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
  /** The transactions that carry the operation's mark, from any device: those that paid, and those that merged notes. */
  deliveries: Delivery[]
  merges: Delivery[]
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

function totals(amount: bigint, landed: Delivery[], planned: Pick<SpendStep, 'fee' | 'gasDrop'>[]) {
  const merges = landed.filter(({ kind }) => kind === 'merge')
  const deliveries = landed.filter(({ kind }) => kind !== 'merge')
  const delivered = sumOf(deliveries, (delivery) => delivery.amount)
  const isDone = deliveries.length > 0 && delivered >= amount
  const costs = isDone ? landed : [...landed, ...planned]
  const [fee, gasDrop] = [sumOf(costs, (cost) => cost.fee), sumOf(costs, (cost) => cost.gasDrop)]
  const transactions = [...merges, ...deliveries].map(({ transaction }) => transaction)
  return { amount, delivered, isDone, fee, gasDrop, deliveries, merges, transactions }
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
function hasLanded({ outputs, revealed, recipient }: SpendStep, spend: SpendEvent | undefined): boolean {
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
  const spends = new Map(view.notes.map(({ leaf, spend }) => [leaf, spend]))
  const landed = attempts.filter((step) => hasLanded(step, spends.get(step.inputs[0]))).map(({ inputs }) => inputs[0])
  const marked = view.deliveries.filter(
    ({ kind, mark, leaf }) => mark === operation.mark || (kind !== 'commit' && landed.includes(leaf)),
  )
  const deliveries = marked.filter(counts)
  const spendable = new Set(view.notes.filter(({ spend }) => !spend).map(({ leaf }) => leaf))
  const steps = operation.steps.map((step): StepStatus => {
    const { inputs, outputs } = step
    if (!inputs.every((input) => spendable.has(input))) {
      const isOwn = ({ leaf, kind }: Delivery) => leaf === inputs[0] && (kind === 'merge') === isMerge(step)
      return deliveries.some(isOwn) ? 'done' : 'unavailable'
    }
    // The next step spends what this one makes.
    if (isMerge(step)) for (const { leaf } of outputs) spendable.add(leaf)
    return 'open'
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
