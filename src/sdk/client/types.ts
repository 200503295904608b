// The SDK as its users see it. Amounts are in base units, and every failure is a GhostError.
import type { Address, Chain, Hex, WalletClient } from 'viem'
import type { ActivityKind } from '../account/activity.ts'
import type { KnownToken as ListedToken } from '../actions/token-list.ts'
import type { Deployment } from '../config/deployment.ts'
import type { Stage } from '../operations/progress.ts'
import type { Store } from '../storage/store.ts'
import type { AccountBridging, Bridging } from './bridge-types.ts'
import type { Issuing } from './issuing-types.ts'
import type { AccountWrapping, Wrapping } from './wrap-types.ts'

export interface Progress {
  stage: Stage | 'reading' | 'scanning' | 'mining'
  /** Which of a transfer's transactions, from zero. */
  step?: number
  /** From 0 to 1, where it is known. While mining, the chance of having found a match by now. */
  fraction?: number
}

export interface CallOptions {
  /** Stops the call with CANCELLED. What was already sent may still land. */
  signal?: AbortSignal
  onProgress?(progress: Progress): void
}

export interface GhostlightOptions {
  /** The URL of a site or of its `deployment.json`, that file's content, or in Node its path. */
  deployment: string | URL | Deployment
  /** Any viem client for the chain. Without one, the deployment's RPC URLs are used. */
  publicClient?: { request(call: never): Promise<unknown> }
  /** The folder with `spend.zkey` and `spend.wasm`. By default it is `zk/` beside the `deployment.json`. */
  provingFiles?: string | URL
  /** For caches and unfinished transfers: a folder in Node, a database's name in a browser, or a store of your own. */
  storage?: string | Store
  /** The app's URL, for links. By default it is where the deployment was loaded from. */
  site?: string
  signal?: AbortSignal
}

/** A token, and whether the deployment or its registry lists it. */
export type KnownToken = ListedToken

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

export type TransferRequest =
  | ({ kind: 'commit' } & CommitRequest)
  | ({ kind: 'reveal' } & RevealRequest)
  | ({ kind: 'pay' } & PayRequest)
  | ({ kind: 'gift' } & GiftRequest)
  | ({ kind: 'claim' } & ClaimRequest)

/** A `TransferRequest` whose amount may be `'max'`. */
export type PlanRequest =
  | ({ kind: 'commit' } & OrMax<CommitRequest>)
  | ({ kind: 'reveal' } & OrMax<RevealRequest>)
  | ({ kind: 'pay' } & OrMax<PayRequest>)
  | ({ kind: 'gift' } & OrMax<GiftRequest>)
  | ({ kind: 'claim' } & ClaimRequest)

export interface Transfer {
  id: string
  /** Your key, or else the transfer's id. Either finishes the transfer from another device. */
  idempotencyKey: string
  kind: TransferRequest['kind']
  token: KnownToken
  /** What arrives. */
  amount: bigint
  /** How much of `amount` has arrived. */
  delivered: bigint
  to?: string
  reference?: string
  /** All that the relayer takes. */
  fee: bigint
  /** Unix milliseconds. */
  createdAt: number
}

export interface Receipt extends Transfer {
  /** Whether this finished an interrupted transfer, and began no new one. */
  resumed: boolean
  transactions: Hex[]
  /** A gift's. Whoever sees it can take the money. */
  link?: string
}

/** Exactly what would happen. Nothing is stored or sent before `send`. */
export interface Plan extends Transfer {
  resumed: boolean
  gasDrop: bigint
  /** How many transactions are still needed. */
  steps: number
  relayer?: string
  /** What anyone will see on chain, in plain words. */
  becomesPublic: string
  /** What could link this to the account's other transfers, in plain words. */
  warnings: string[]
  /** Safe to call again after any failure: it never happens twice. */
  send(options?: CallOptions): Promise<Receipt>
}

export interface Balance {
  token: KnownToken
  amount: bigint
}

export interface HistoryItem {
  id: string
  kind: ActivityKind
  token: KnownToken
  amount: bigint
  fee: bigint
  counterparty?: string
  block: number
  /** Unix seconds, where the node gives them. */
  time?: number
  /** The last of `transactions`. */
  transaction: Hex
  /** One for each part of the transfer, oldest first. */
  transactions: Hex[]
  /** The payer's own text. Show it as text, never as markup. */
  reference?: string
  gift?: { status: 'open' | 'claimed' | 'taken-back'; link: string }
}

export interface PrivateAccount extends AccountBridging, AccountWrapping {
  /** Its `ghost1…` address, for private payments. */
  address: string
  /** Shows all of the account's past and future, but cannot spend. */
  viewingKey(): string
  /** Of every token that it holds, without notes under a policy. */
  balances(options?: CallOptions): Promise<Balance[]>
  /** Newest first. */
  history(options?: CallOptions): Promise<HistoryItem[]>
  /** A request that equals an unfinished transfer goes on with that one. */
  plan(request: PlanRequest, options?: CallOptions): Promise<Plan>
  commit(request: OrMax<CommitRequest>, options?: CallOptions): Promise<Receipt>
  reveal(request: OrMax<RevealRequest>, options?: CallOptions): Promise<Receipt>
  pay(request: OrMax<PayRequest>, options?: CallOptions): Promise<Receipt>
  gift(request: OrMax<GiftRequest>, options?: CallOptions): Promise<Receipt>
  claim(request: ClaimRequest, options?: CallOptions): Promise<Receipt>
  /** Transfers that were begun with this storage. Their notes are set aside until they are finished or given up. */
  unfinished(options?: CallOptions): Promise<Transfer[]>
  /** What a wallet or relayer already has may still land. */
  giveUp(id: string): Promise<void>
  /**
   * The way on after `STORAGE_FAILED` with the reason `JOURNAL_DAMAGED`. Look at `recent` first: after `reset`, a request
   * without an idempotency key is a new transfer, even if it repeats one of those. The damaged record is kept.
   * @example
   * const { recent, reset } = await account.planJournalReset()
   * if (await userHasChecked(recent)) await reset()
   */
  planJournalReset(options?: CallOptions): Promise<{ recent: HistoryItem[]; reset(): Promise<void> }>
  /** The text of a file that proves a history item: a private payment, or where any other spend came from. */
  disclose(id: string, options?: CallOptions & { source?: boolean }): Promise<string>
  /** For a `commitNote` that you send yourself, with exactly this token and amount. Each is good for one commit. */
  newNote(payment: Payment, options?: CallOptions): Promise<{ commitment: Hex; memo: Hex }>
}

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

export interface PassGate {
  /** Keep `challenge` in the visitor's cookie, and send them to `link`. */
  invite(returnTo: string): { challenge: Hex; link: string }
  /** Throws ACCESS_DENIED, or returns the challenge that the showing answers. It must be the cookie's. */
  check(showing: string): Promise<Hex>
}

export interface Ghostlight extends Issuing, Bridging, Wrapping {
  deployment: Deployment
  /** For your own viem clients. */
  chain: Chain
  /** From twelve words or, to watch only, a viewing key. */
  openAccount(secret: string): Promise<PrivateAccount>
  tokens(options?: CallOptions): Promise<KnownToken[]>
  /** By a listed symbol, or by address. */
  token(name: string, options?: CallOptions): Promise<KnownToken>
  verifyDisclosure(file: string | Uint8Array, options?: CallOptions): Promise<Disclosed>
  /** For a server at `origin` that lets in the holders of a pass. Make one for the process. */
  passGate(pass: { origin: string; issuer: string; name: string }): PassGate
}
