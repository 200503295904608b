// An operation is a transfer with its planned transactions, or steps. These schemas give its types and its stored form.
import type { Address, Hex } from 'viem'
import * as z from 'zod/mini'
import { FORWARD_ACTIONS } from '../../protocol/forwarder.ts'

const hex = z.custom<Hex>((value) => typeof value === 'string' && /^0x[0-9a-f]*$/i.test(value))
const address = z.custom<Address>((value) => typeof value === 'string' && /^0x[0-9a-f]{40}$/i.test(value))
const flag = z.optional(z.boolean())

const output = z.object({ commitment: z.bigint(), value: z.bigint(), leaf: z.bigint(), memo: hex })
const policy = z.object({ policyId: address, policyParams: hex })
const label = z.object({ authority: address, dataHash: hex, data: z.optional(hex) })
const quote = z.object({
  url: z.string(),
  relayer: address,
  fee: z.bigint(),
  gasDrop: z.bigint(),
  gasDropFee: z.bigint(),
  maxGasDrop: z.bigint(),
  expiresAt: z.number(),
})

const stepFields = {
  /** Set before the wallet or relayer is asked. From then on the transaction may land, whatever this device hears. */
  maybeSubmitted: flag,
  /** The wallet's latest transaction, while it may still be pending. */
  sent: z.optional(z.object({ hash: hex, from: address, nonce: z.number() })),
  /** Set before a contract wallet is asked. The connection's proposals say what became of that. */
  proposed: flag,
  /** The wallet's batch of an approval and this step. Once one is `over`, the calls go one at a time. */
  batch: z.optional(z.object({ id: z.string(), state: z.enum(['asked', 'accepted', 'over']) })),
  /** Whether a transaction was broadcast, so that a gas estimate gives nothing away any more. */
  published: flag,
}

const commitStep = z.object({
  ...stepFields,
  note: output,
  /** The mark in the note's blinding. */
  mark: hex,
})

const spendStep = z.object({
  ...stepFields,
  /** The leaves of the notes that are spent. One may be the output of an earlier step. */
  inputs: z.tuple([z.bigint()], z.bigint()),
  outputs: z.readonly(z.tuple([output, output])),
  /** What the payee gets. It is zero for a merge, which only joins the account's own notes. */
  delivers: z.bigint(),
  /** What leaves the pool in public, fee included. */
  revealed: z.bigint(),
  /** Whom the vault pays: the recipient, a forwarder, or the zero address for a private payment. */
  recipient: address,
  /** The relayer's fee. */
  fee: z.bigint(),
  gasDrop: z.bigint(),
  /** The relayer's name for the transaction, while it may still be pending. */
  relayed: z.optional(hex),
  /** Until when the newest proof that left this device can land, in Unix seconds. */
  deadline: z.optional(z.bigint()),
})

const baseFields = {
  id: z.string(),
  /** The caller's key. Without one, `id` is the idempotency key. */
  idempotencyKey: z.optional(z.string()),
  /** The mark of the idempotency key, by which the chain shows what has been delivered. */
  mark: hex,
  token: address,
  amount: z.bigint(),
  /** Unix milliseconds, as are the other times. */
  createdAt: z.number(),
  /** Whether it is done is always read from the chain. This says only that it no longer holds notes or attention. */
  closed: z.optional(z.enum(['done', 'stopped'])),
  /** When a program last asked for it, until that program has been told the outcome. */
  unreportedSince: z.optional(z.number()),
  stoppedAt: z.optional(z.number()),
}

const commitFields = {
  ...baseFields,
  steps: z.array(commitStep),
  /** The wallet that pays, once it is known. */
  payer: z.optional(address),
}

const spendFields = {
  ...baseFields,
  /** A public or private address. It is empty for a gift and a merge. */
  to: z.string(),
  /** Whether the amount is "as much as possible". The first plan fixes the amount. */
  isMax: flag,
  steps: z.array(spendStep),
  /** Submitted steps that were replaced since. Their proofs may still land. */
  replaced: z.optional(z.array(spendStep)),
  /** The relayer that sends it. Without one, a wallet does. */
  quote: z.optional(quote),
}

const commitOf = <Kind extends string, Fields extends z.core.$ZodShape>(kind: Kind, fields: Fields) =>
  z.object({ kind: z.literal(kind), ...commitFields, ...fields })
const spendOf = <Kind extends string, Fields extends z.core.$ZodShape>(kind: Kind, fields: Fields) =>
  z.object({ kind: z.literal(kind), ...spendFields, ...fields })

const forwarding = z.object({
  action: z.enum(FORWARD_ACTIONS),
  /** The router or the wrapper. */
  via: address,
  domain: z.number(),
  /** The bridge's fee, in the home chain's coin. */
  coin: z.bigint(),
})

export const operationSchema = z.discriminatedUnion('kind', [
  commitOf('commit', { policy: z.optional(policy), forHeir: flag }),
  commitOf('wrap', { wrapping: z.object({ underlying: address, wrapper: address, token: address }) }),
  commitOf('issue', { label, holders: z.array(z.string()) }),
  spendOf('reveal', {}),
  spendOf('forward', { forwarding }),
  spendOf('pay', {
    reference: z.optional(z.string()),
    /** Joins the parts for the payee, where there is no reference. */
    partMark: z.optional(hex),
  }),
  spendOf('gift', {}),
  spendOf('merge', {}),
  spendOf('claim', { leaf: z.bigint() }),
  spendOf('release', {
    leaf: z.bigint(),
    policy,
    /** For a spend that must be approved first. Approvals cover its deadline, so that is fixed from the start. */
    approval: z.optional(z.object({ deadline: z.bigint(), nullifier: z.bigint() })),
  }),
  spendOf('redeem', { leaf: z.bigint(), label }),
])

export type Operation = z.infer<typeof operationSchema>
export type OperationKind = Operation['kind']
export type OperationOf<Kind extends OperationKind> = Extract<Operation, { kind: Kind }>
export type SpendOperation = Extract<Operation, { to: string }>
export type CommitOperation = Exclude<Operation, SpendOperation>
export type CommitStep = z.infer<typeof commitStep>
export type SpendStep = z.infer<typeof spendStep>
export type Step = CommitStep | SpendStep
/** What a forwarder is to do with the money. */
export type Forwarding = z.infer<typeof forwarding>
export type OperationBase = Pick<Operation, 'id' | 'idempotencyKey' | 'mark' | 'createdAt'>

export const isSpend = (operation: Operation): operation is SpendOperation => 'to' in operation

/** The relayer's quote, or undefined where a wallet sends. */
export const quoteOf = (operation: Operation) => (isSpend(operation) ? operation.quote : undefined)

export const wasProposed = ({ steps }: Operation) => steps.some(({ proposed }) => proposed)

export const isMerge = (step: Step) => 'delivers' in step && step.delivers === 0n

/**
 * The steps that pay someone, whose proofs have left this device and can still land at the chain time `now`. Merges are
 * left out, since one that lands late costs only its fee.
 */
export const liveDeliveries = ({ steps, replaced = [] }: SpendOperation, now: number) =>
  [...steps, ...replaced].filter((step) => step.maybeSubmitted && (step.deadline ?? 0n) >= now && !isMerge(step))
