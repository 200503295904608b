import type { Hex } from 'viem'
import type { ActivityKind } from '../account/activity.ts'
import type { Available } from '../actions/available.ts'
import type { AccountItems, AccountPasses, AccountTickets } from './application-types.ts'
import type { BatchList, BatchPlan, BatchReading, BatchRequest } from './batch-types.ts'
import type { AccountBridging } from './bridge-types.ts'
import type { AccountContacts, AccountRequests } from './contact-types.ts'
import type { AccountApprovals, AccountHeirs, AccountPolicies } from './policy-types.ts'
import type {
  ClaimRequest,
  CommitRequest,
  GiftRequest,
  MergeRequest,
  OrMax,
  Payment,
  PayRequest,
  Plan,
  PlanRequest,
  Receipt,
  RevealRequest,
  Sending,
  Transfer,
} from './transfer-types.ts'
import type { CallOptions, KnownToken } from './types.ts'
import type { AccountWrapping } from './wrap-types.ts'

export type { Available }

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
  /** One for each merge and each part of the transfer, oldest first. */
  transactions: Hex[]
  /** Set until the chain's `safe` block, or the deployment's `confirmations`, has passed it. A reorg can still undo it. */
  confirming?: true
  /** A merge is `sent`, with an amount of zero: this many of the account's notes became one. */
  merge?: { notes: number }
  /** The payer's own text. Show it as text, never as markup. */
  reference?: string
  gift?: { status: 'open' | 'claimed' | 'taken-back'; link: string }
}

/** The record that this storage keeps of the transfers of an account, or of a link. */
export interface TransferJournal {
  /**
   * Lists the transfers of every kind that were begun with this storage and have not fully arrived. Repeating a
   * transfer's request finishes it.
   * @throws GhostError `STORAGE_FAILED` with the reason `JOURNAL_DAMAGED`; see `planJournalReset`.
   * @example
   * for (const { id, amount, delivered } of await account.unfinished()) console.log(id, amount - delivered)
   */
  unfinished(options?: CallOptions): Promise<Transfer[]>
  /**
   * Abandons an unfinished transfer, and frees its notes. What a wallet or relayer already has may still land.
   * @throws GhostError `INVALID_INPUT` if no transfer has this id.
   * @example
   * const [transfer] = await account.unfinished()
   * await account.giveUp(transfer.id)
   */
  giveUp(id: string): Promise<void>
  /**
   * Recovers from `STORAGE_FAILED` with the reason `JOURNAL_DAMAGED`. Look at `recent` first: after `reset`, a request
   * without an idempotency key is a new transfer, even if it repeats one of those. The damaged record is kept.
   * @example
   * const { recent, reset } = await account.planJournalReset()
   * if (await userHasChecked(recent)) await reset()
   */
  planJournalReset(options?: CallOptions): Promise<{ recent: HistoryItem[]; reset(): Promise<void> }>
}

export interface PrivateAccount extends TransferJournal, AccountBridging, AccountWrapping {
  /** The account's `ghost1…` address, for private payments. */
  address: string
  /** Saved and recent recipients. */
  contacts: AccountContacts
  /** The payments that the account has asked for. */
  requests: AccountRequests
  /** Money under a policy. */
  policies: AccountPolicies
  /** Reveals that need the approval of witnesses. */
  approvals: AccountApprovals
  /** Money that goes to an heir unless its owner checks in. */
  heirs: AccountHeirs
  /** ERC-721 and ERC-1155 items in the escrow. */
  items: AccountItems
  /** Tickets, each of which admits one address, once. */
  tickets: AccountTickets
  /** Passes, which a holder presents to a site as often as they like. */
  passes: AccountPasses
  /**
   * Returns the key that shows all of the account's past and future, but cannot spend.
   * @example
   * const watcher = await ghostlight.openAccount(account.viewingKey())
   */
  viewingKey(): string
  /**
   * Returns the spendable private balance of each token. Money under a policy is in `policies.list()` instead.
   * @example
   * for (const { token, amount } of await account.balances())
   *   console.log(formatAmount(amount, token.decimals), token.symbol)
   */
  balances(options?: CallOptions): Promise<Balance[]>
  /**
   * Returns how much of a token can be sent: its balance less the fees. It asks the relayer for its fee, unless a wallet
   * is given.
   * @example
   * const { amount, dust, wouldMergingHelp } = await account.available({ token: 'gUSDC' })
   */
  available(request: Omit<Sending, 'maxFee'> & { token: string }, options?: CallOptions): Promise<Available>
  /**
   * Returns what the account has sent and received, newest first. A transfer of several parts is one item.
   * @example
   * const paid = (await account.history()).find(({ kind, reference }) => kind === 'received' && reference === 'INV-42')
   */
  history(options?: CallOptions): Promise<HistoryItem[]>
  /**
   * Plans a commit, reveal, payment, gift, claim or merge, and sends nothing. A request that repeats an unfinished
   * transfer, or an idempotency key, plans only what is missing.
   * @throws GhostError `INSUFFICIENT_BALANCE` with `details.available`, `FEE_TOO_HIGH`, or `WATCH_ONLY`.
   * @example
   * const plan = await account.plan({ kind: 'reveal', token: 'gUSDC', amount: 'max', to })
   * if (plan.warnings.length === 0) await plan.send()
   */
  plan(request: PlanRequest, options?: CallOptions): Promise<Plan>
  /**
   * Moves tokens from a wallet into the private balance. The wallet, the token and the amount are public.
   * @throws GhostError `INSUFFICIENT_BALANCE`, `INSUFFICIENT_GAS` or `WALLET_REFUSED`.
   * @example
   * await account.commit({ wallet, token: 'gUSDC', amount: parseAmount('100', 6) })
   */
  commit(request: OrMax<CommitRequest>, options?: CallOptions): Promise<Receipt>
  /**
   * Sends private money to a public address.
   * @throws GhostError `INVALID_ADDRESS`, `INSUFFICIENT_BALANCE` or `FEE_TOO_HIGH`.
   * @example
   * await account.reveal({ token: 'gUSDC', amount: parseAmount('25', 6), to: '0x7099…79C8', idempotencyKey: 'rent-2027-01' })
   */
  reveal(request: OrMax<RevealRequest>, options?: CallOptions): Promise<Receipt>
  /**
   * Pays a private address. Neither the payee nor the amount becomes public.
   * @throws GhostError `INVALID_ADDRESS`, `INSUFFICIENT_BALANCE` or `FEE_TOO_HIGH`.
   * @example
   * await account.pay({ token: 'gUSDC', amount: parseAmount('25', 6), to: 'ghost1…', reference: 'INV-42' })
   */
  pay(request: OrMax<PayRequest>, options?: CallOptions): Promise<Receipt>
  /**
   * Moves money behind a link, which its first opener can claim.
   * @throws GhostError `INSUFFICIENT_BALANCE` with the reason `NO_NOTE_LARGE_ENOUGH`, where a spend takes one note.
   * @example
   * const { link } = await account.gift({ token: 'gUSDC', amount: parseAmount('10', 6) })
   */
  gift(request: OrMax<GiftRequest>, options?: CallOptions): Promise<Receipt>
  /**
   * Joins the account's notes of a token into one, so that later transfers take one transaction. Dust is left alone.
   * `plan({ kind: 'merge' })` shows the cost first, and `maxFee` limits it.
   * @throws GhostError `NOTE_UNAVAILABLE` with the reason `NOTHING_TO_MERGE`, `FEE_TOO_HIGH`, or `UNSUPPORTED` on a
   * deployment that spends one note at a time.
   * @example
   * const { fee } = await account.plan({ kind: 'merge', token: 'gUSDC' })
   * await account.merge({ token: 'gUSDC', maxFee: fee })
   */
  merge(request: MergeRequest, options?: CallOptions): Promise<Receipt>
  /**
   * Claims a gift, less the relayer's fee. A gift's sender takes it back the same way.
   * @throws GhostError `NOTE_UNAVAILABLE` if someone else has claimed it.
   * @example
   * const { amount, token } = await account.claim({ link })
   */
  claim(request: ClaimRequest, options?: CallOptions): Promise<Receipt>
  /**
   * Reads a payment list, and returns its columns, what it leaves open, its bad lines, and whether it was paid before.
   * @throws GhostError `INVALID_INPUT` if the file is no list at all.
   * @example
   * const { columns, questions, faults, rounds } = await account.readBatch({ file, token: 'gUSDC' })
   */
  readBatch(list: BatchList, options?: CallOptions): Promise<BatchReading>
  /**
   * Plans a payment for each row of a CSV file, and sends nothing. No row is paid twice in one batch, from any device.
   * @throws GhostError `INVALID_INPUT`, which names every bad line, or `INSUFFICIENT_BALANCE`.
   * @example
   * const plan = await account.planBatch({ file: await readFile('payroll.csv'), token: 'gUSDC', batch: '2027-01' })
   * const failed = (await plan.send()).filter(({ status }) => status === 'failed')
   */
  planBatch(request: BatchRequest, options?: CallOptions): Promise<BatchPlan>
  /**
   * Returns a link that opens the app's payment form with this account as the payee. It cannot move money. With a
   * reference, `requests.list` follows it.
   * @throws GhostError `INVALID_INPUT` for an amount or a reference without a token, or a reference that is in use for
   * another amount.
   * @example
   * const link = await account.requestPayment({ token: 'gUSDC', amount: parseAmount('25', 6), reference: 'INV-42' })
   */
  requestPayment(request?: Partial<Payment> & { reference?: string }, options?: CallOptions): Promise<string>
  /**
   * Returns the text of a file that proves an item of the history: a private payment, or where any other spend came
   * from. With `source`, it proves where a payment that the account sent came from.
   * @example
   * const [latest] = await account.history()
   * await writeFile('proof.json', await account.disclose(latest.id))
   */
  disclose(id: string, options?: CallOptions & { source?: boolean }): Promise<string>
  /**
   * Makes the note for one `commitNote` transaction that you send yourself, with exactly this token and amount.
   * @example
   * const { commitment, memo } = await account.newNote({ token: token.address, amount })
   * await vault.write.commitNote([commitment, token.address, amount, zeroAddress, '0x', memo])
   */
  newNote(payment: Payment, options?: CallOptions): Promise<{ commitment: Hex; memo: Hex }>
}
