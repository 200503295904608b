import type { Address, Hex } from 'viem'
import type { KnownToken } from './types.ts'

export interface DisclosedEvent {
  block: number
  transaction: Hex
}

/** A note that came from a commit, or else from a spend that the disclosure does not trace. */
type DisclosedSource = { commit?: { sender: Address; amount: bigint } } & DisclosedEvent

export type Disclosed = {
  token: KnownToken
  underPolicy: boolean
  /** Where the transfer had several parts. The other fields are the last part's, but a payment's amount is the total. */
  parts?: Disclosed[]
} & (
  | ({ kind: 'payment'; to: string; amount: bigint } & DisclosedEvent)
  | {
      kind: 'spend'
      /** Newest first. `amount` left the pool in public, with the fee. */
      spends: ({ recipient: Address; amount: bigint; fee: bigint } & DisclosedEvent)[]
      /** Where the oldest note came from. With several `sources` it names no commit, since none is the origin of all. */
      source: DisclosedSource
      /** Every note at which the trace ends, oldest first. All of the money came from these. */
      sources: DisclosedSource[]
    }
)
