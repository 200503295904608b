import type { Hex, WalletClient } from 'viem'
import type { PrivacyReport } from '../account/privacy-report.ts'
import type { Item, Title } from './application-types.ts'
import type { Policy } from './policy-types.ts'
import type { CallOptions, KnownToken } from './types.ts'

export type { PrivacyReport }

export interface Payment {
  /** A listed token's symbol, or any token's address. */
  token: string
  /** What arrives. A relayer's fee comes on top. */
  amount: bigint
}

export interface WithWallet {
  /** A viem wallet client with an account. */
  wallet: WalletClient
}

export interface Sending {
  /** Sends it from this wallet, which is then public as its sender, and not through a relayer. */
  wallet?: WalletClient
  /** Another relayer's URL. */
  relayer?: string
  /** The most that the relayer may take in all. By default it is 5% of what arrives. */
  maxFee?: bigint
}

export interface Idempotent {
  /**
   * Your own name for this transfer, such as an invoice's id. Repeating a request with the same key, from any device and
   * after any time, sends only what has not arrived yet.
   */
  idempotencyKey?: string
}

/** A request whose amount may also be `'max'`: as much as can arrive after the fees. */
export type OrMax<Request> = Omit<Request, 'amount'> & { amount: bigint | 'max' }

export type CommitRequest = Payment & WithWallet & Idempotent
/** `gasDrop` is coin that the relayer sends along, paid for through its fee. */
export type RevealRequest = Payment & Sending & Idempotent & { to: string; gasDrop?: bigint }
/** `reference` is up to 12 bytes of text, which both sides see in their history. */
export type PayRequest = Payment & Sending & Idempotent & { to: string; reference?: string }
export type GiftRequest = Payment & Sending & Idempotent
export type ClaimRequest = Sending & Idempotent & { link: string }
/** `token` is a listed token's symbol, or any token's address. */
export type MergeRequest = Sending & { token: string }

export type TransferRequest =
  | ({ kind: 'commit' } & CommitRequest)
  | ({ kind: 'reveal' } & RevealRequest)
  | ({ kind: 'pay' } & PayRequest)
  | ({ kind: 'gift' } & GiftRequest)
  | ({ kind: 'claim' } & ClaimRequest)

/** A `TransferRequest` whose amount may be `'max'`, or a merge. */
export type PlanRequest =
  | ({ kind: 'commit' } & OrMax<CommitRequest>)
  | ({ kind: 'reveal' } & OrMax<RevealRequest>)
  | ({ kind: 'pay' } & OrMax<PayRequest>)
  | ({ kind: 'gift' } & OrMax<GiftRequest>)
  | ({ kind: 'merge' } & MergeRequest)
  | ({ kind: 'claim' } & ClaimRequest)

export interface Transfer {
  id: string
  /**
   * Your key, or else the transfer's id. Another device can finish the transfer with your key at any time. With an id it
   * must first wait an hour, since it cannot see a proof that has not landed.
   */
  idempotencyKey: string
  /** Whatever puts a note into a vault is a `commit`, and whatever takes one out in public is a `reveal`. */
  kind: TransferRequest['kind']
  token: KnownToken
  /** What arrives. */
  amount: bigint
  /** How much of `amount` has arrived. */
  delivered: bigint
  to?: string
  reference?: string
  /** The policy that the money goes under, or comes out of. */
  policy?: Policy
  /** For an item, a ticket or a pass, `amount` counts them, and `token` only names their kind. */
  item?: Item
  ticket?: Title
  pass?: Title
  /** A merge is a `pay` to the account itself: this many notes become one, which is worth `amount`. */
  merge?: { notes: number }
  /** All that the relayer takes. */
  fee: bigint
  /** Unix milliseconds. */
  createdAt: number
}

export interface Receipt extends Transfer {
  /** Whether this finished an interrupted transfer, and began no new one. */
  resumed: boolean
  transactions: Hex[]
  /** The link of a gift, or of money for an heir. Whoever sees it can take the money. */
  link?: string
  /** The links of items or tickets that were made for the holder `'link'`. Whoever sees one can reveal it. */
  links?: string[]
}

/** Exactly what would happen. Nothing is stored or sent before `send`. */
export interface Plan extends Transfer {
  resumed: boolean
  gasDrop: bigint
  /** How many transactions are still needed. */
  steps: number
  /** How many of those only merge the account's own notes. */
  merges?: number
  /** For `'max'` and for a merge: the notes that stay behind, since they are worth less than their share of the fee. */
  dust?: { notes: number; amount: bigint }
  relayer?: string
  /** What anyone will see on chain, in plain words. */
  becomesPublic: string
  /** What could lose the money, or link this to the account's other transfers, in plain words. */
  warnings: string[]
  /** The privacy meter's rating, its warnings by name, and an amount that would clear some. For transfers of money. */
  privacy?: PrivacyReport
  /**
   * Sends the transfer, and waits until it has landed. It is safe to call again after any failure.
   * @throws GhostError whose `details.delivered` and `details.missing` say how much has arrived.
   * @example
   * const receipt = await plan.send({ onProgress: ({ stage }) => console.log(stage) })
   */
  send(options?: CallOptions): Promise<Receipt>
}
