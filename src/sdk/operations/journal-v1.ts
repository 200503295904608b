// Reads the operations that the first release stored, in its journal and in its batch records.
import { type Address, type Hex, zeroAddress } from 'viem'
import type { ViewKeys } from '../../protocol/keys.ts'
import type { Label } from '../../protocol/label.ts'
import { requestMark } from '../../protocol/marks.ts'
import { openOutgoing } from '../../protocol/memo.ts'
import type { Output, Pair } from '../../protocol/spend.ts'
import type { TagSource } from '../../protocol/tag.ts'
import { type Deployment, tagOf } from '../config/deployment.ts'
import { type Operation, operationSchema } from './operation.ts'

interface EffectV1 {
  revealed: bigint
  outputs: Pair<Output>
}

interface StepV1 extends EffectV1 {
  offered?: boolean
  input: bigint
  forwarder?: Address
  fee?: bigint
  gasDrop?: bigint
  earlier?: EffectV1[]
  holder?: string
}

export interface OperationV1 extends TagSource {
  id: string
  kind: 'commit' | 'reveal' | 'pay' | 'gift' | 'claim'
  amount: bigint
  to?: string
  steps: StepV1[]
  awaited?: { request: string; since: number }
  wrap?: unknown
  onward?: unknown
}

function commitFields({ steps, awaited, wrap, label }: OperationV1, mark: Hex) {
  const holders = steps.map(({ holder = 'self' }) => holder)
  const variant = wrap ? { kind: 'wrap', wrapping: wrap } : label ? { kind: 'issue', holders } : {}
  return {
    ...variant,
    forHeir: holders[0] === 'link' || undefined,
    // The request was a list of its fields, with the wallet last.
    payer: awaited?.request.split(',').at(-1) || undefined,
    steps: steps.map((step) => ({ ...step, maybeSubmitted: step.offered, mark })),
  }
}

const spendKindOf = ({ kind, onward, policy }: OperationV1, label: Label | undefined) =>
  onward ? 'forward' : label ? 'redeem' : policy ? 'release' : kind

async function spendFields(old: OperationV1, keys: ViewKeys, tag: bigint) {
  async function deliveredBy({ revealed, outputs }: EffectV1, fee: bigint) {
    if (old.kind === 'reveal') return revealed - fee
    if (old.kind === 'claim') return old.amount - fee
    const notes = await Promise.all(outputs.map((output) => openOutgoing(keys, { ...output, tag })))
    return notes.find((note) => note && note.owner !== keys.owner)?.value
  }
  const steps = await Promise.all(
    old.steps.map(async (step) => {
      const { input, forwarder, offered, fee = 0n, gasDrop = 0n } = step
      const recipient = forwarder ?? (old.kind === 'reveal' ? old.to : zeroAddress)
      const delivers = await deliveredBy(step, fee)
      return { ...step, inputs: [input], recipient, delivers, fee, gasDrop, maybeSubmitted: offered }
    }),
  )
  const replaced = steps.flatMap((step) => (step.earlier ?? []).map((effect) => ({ ...step, ...effect })))
  return { kind: spendKindOf(old, old.label), steps, replaced, leaf: old.steps[0]?.input, forwarding: old.onward }
}

/** Its steps carry no marks, so they are recognised on chain by their outputs. Steps that are planned later have marks. */
export async function migrateOperation(old: OperationV1, keys: ViewKeys, deployment: Deployment): Promise<Operation> {
  const mark = requestMark(keys.viewKey, old.id)
  const fields = old.kind === 'commit' ? commitFields(old, mark) : await spendFields(old, keys, tagOf(deployment, old))
  return operationSchema.parse({ ...old, mark, unreportedSince: old.awaited?.since, ...fields })
}
