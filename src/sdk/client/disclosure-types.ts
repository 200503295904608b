import type { Address, Hex } from 'viem'
import type { KnownToken } from './types.ts'

export interface DisclosedEvent {
  block: number
  transaction: Hex
}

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
      /** Where the oldest note came from: a commit, or else another spend. */
      source: { commit?: { sender: Address; amount: bigint } } & DisclosedEvent
    }
)
