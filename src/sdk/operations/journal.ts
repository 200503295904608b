import type { Address, Hex } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Output, Pair } from '../../protocol/spend.ts'
import type { TagSource } from '../../protocol/tag.ts'
import type { Network } from '../chain/connection.ts'
import type { SentTransaction } from '../chain/wallet.ts'
import type { Wrapping } from '../contracts/wrappers.ts'
import type { Quote } from '../service/relayer.ts'
import { withLock } from '../storage/lock.ts'
import { sealedRecord } from '../storage/sealed.ts'
import type { Store } from '../storage/store.ts'
import type { Onward } from './forward.ts'

/** One transaction's worth of an operation. What it does is fixed, so that a retry can never do it twice. */
export interface Step {
  /** Set before the wallet or relayer is asked. From then on the transaction may land, whatever this device hears back. */
  offered?: boolean
  /** The latest transaction, while it may still be pending. */
  sent?: SentTransaction
}

export interface CommitStep extends Step {
  note: Output
  /** Whom it is for, if not this account: a private address, or `link` for a new shared account. */
  holder?: string
}

export interface SpendEffect {
  /** What leaves the pool in public, fee included. */
  revealed: bigint
  outputs: Pair<Output>
}

export interface SpendStep extends Step, SpendEffect {
  /** The leaf of the note that is spent. */
  input: bigint
  /** Paid in place of the operation's destination, which it then sends the money on to. */
  forwarder?: Address
  /** The relayer's. */
  fee?: bigint
  gasDrop?: bigint
  /** What this step was before its fee changed. Those proofs may still land, and then this one cannot. */
  earlier?: SpendEffect[]
  /** What the relayer called the transaction, while it may still be pending. */
  relayed?: Hex
  /** Until when the newest proof that left this device can land, in Unix seconds. */
  deadline?: bigint
  /** Whether a transaction was broadcast, so that the nullifier is no secret any more. */
  published?: boolean
}

interface OperationBase extends TagSource {
  id: string
  amount: bigint
  /** Unix milliseconds. */
  createdAt: number
  /** Whether it is done is always read from the chain. This says only that it no longer holds notes or attention. */
  closed?: 'done' | 'stopped'
  /** Until a program has been told the outcome: what it asked for, and when it last did, in Unix milliseconds. */
  awaited?: { request: string; since: number }
}

export interface CommitOperation extends OperationBase {
  kind: 'commit'
  /** One, except for tickets and passes, where each holder has one. */
  steps: [CommitStep, ...CommitStep[]]
  /** To take the underlying token from the wallet, and wrap it on the way. */
  wrap?: Wrapping
}

export interface SpendOperation extends OperationBase {
  /** A claim is kept in the journal of the gift's own account. */
  kind: 'reveal' | 'pay' | 'gift' | 'claim'
  /** The recipient of a reveal, or a payment's private address; empty for a gift. */
  to: string
  steps: SpendStep[]
  /** The relayer that sends it. Without one, a wallet does. */
  quote?: Quote
  /** For a reveal that goes on over the bridge or out of a wrapper. */
  onward?: Onward
  /** For a spend that must be approved first. Approvals cover its deadline, so that is fixed from the start. */
  approval?: { deadline: bigint; nullifier: bigint }
}

export type Operation = CommitOperation | SpendOperation

/** Closed operations are kept this long, so that one undone by a reorg is noticed. */
const KEEP_CLOSED_MILLISECONDS = 7 * 24 * 3600 * 1000

/** An operation is also kept while a proof or instruction of it can land, since later plans must allow for that. */
function isExpired({ closed, createdAt, awaited, steps }: Operation) {
  const deadlines = steps.map((step) => 1000 * Number(('deadline' in step && step.deadline) || 0))
  return !!closed && Date.now() - Math.max(awaited?.since ?? createdAt, ...deadlines) > KEEP_CLOSED_MILLISECONDS
}

const failedTo = (be: string) => (cause: unknown) =>
  Promise.reject(
    new GhostError('STORAGE_FAILED', `The record of transfers cannot be ${be}, so nothing more was sent.`, {
      retryable: true,
      cause,
    }),
  )

export type Journal = ReturnType<typeof openJournal>

/** An account's operations. Each is written here before anything of it is sent. */
export function openJournal(store: Store, network: Network, viewKey: bigint) {
  const record = sealedRecord<Operation[]>(store, network, viewKey, 'journal-v1')
  const list = async () => (await record.read().catch(failedTo('read'))) ?? []

  /** Adds or replaces one operation. `check` sees the others, with no other tab able to change them meanwhile. */
  function save(operation: Operation, check?: (others: Operation[]) => void) {
    return withLock(record.id, async () => {
      const others = (await list()).filter((other) => other.id !== operation.id && !isExpired(other))
      check?.(others)
      await record.write([...others, operation]).catch(failedTo('written'))
    })
  }

  return { list, save }
}
