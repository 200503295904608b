// What mints, and bridge transfers and unwraps from a wallet, have in common.
import type { Address, Hex } from 'viem'
import type { CallOptions, KnownToken, WithWallet } from './types.ts'

/** The ways on after a retry was stopped because it could send twice. Set them only on the user's word. */
export interface WalletRetry {
  /** After the reason `REQUEST_UNANSWERED`: the wallet holds no earlier request for this, open or pending. */
  askAgain?: boolean
  /** After the reason `WALLET_RECORD_DAMAGED`: sets the record aside. The plan warns of a recent equal transfer. */
  discardDamaged?: boolean
}

export interface FromWallet extends WithWallet, WalletRetry {
  /** By default the wallet's own address. */
  to?: string
  /** Your own name for this transfer. Repeating it with the same storage, after any time, sends nothing more. */
  idempotencyKey?: string
}

export interface WalletTransfer {
  /** The ghost token. */
  token: KnownToken
  amount: bigint
  from: Address
  to: Address
  /** Whether this continues an earlier transfer, and begins no new one. */
  resumed: boolean
}

export interface WalletReceipt extends WalletTransfer {
  transaction: Hex
}

/** Exactly what would happen. Nothing is stored or sent before `send`. */
export interface WalletPlan<Receipt = WalletReceipt, Options = CallOptions> extends WalletTransfer {
  /** `unanswered`: the wallet may still hold an earlier request, so `send` needs `askAgain`. */
  state: 'unsent' | 'unanswered' | 'pending' | 'landed'
  warnings: string[]
  /**
   * Sends the transfer. It is safe to call again after any failure: it never happens twice.
   * @example
   * if (plan.warnings.length === 0) await plan.send()
   */
  send(options?: Options): Promise<Receipt>
}

/** A request that a contract wallet, such as a Safe, may still hold. */
export interface Proposal {
  id: string
  wallet: Address
  chainId: number
  /**
   * `unanswered`: the wallet was asked, and its answer has not come. `expired`: the chain no longer accepts it.
   * `reverted`: an attempt to execute it failed.
   */
  state: 'waiting' | 'unanswered' | 'expired' | 'reverted'
  /** What the wallet answered. For a Safe it is the `safeTxHash`. */
  hash?: string
  /** Unix milliseconds. */
  createdAt: number
  /** For a spend, which anyone who sees it in the wallet's queue can submit until then. */
  expiresAt?: number
  /** How many of a Safe's owners must sign. */
  threshold?: number
}

/** While a proposal is open, repeating its call waits for it, and does not ask the wallet again. */
export interface Proposals {
  /**
   * Returns the open proposals that were made with this storage, oldest first.
   * @throws GhostError `STORAGE_FAILED` with the reason `PROPOSALS_DAMAGED`.
   * @example
   * for (const { wallet, hash, state } of await ghostlight.proposals.list()) console.log(wallet, hash, state)
   */
  list(options?: CallOptions): Promise<Proposal[]>
  /**
   * Records the user's word that the wallet no longer holds a proposal, so that its call may ask again. If the wallet
   * does hold it, a mint, payment, unwrap or bridge transfer can then happen twice.
   * @example
   * if (confirm('Did the owners reject it?')) await ghostlight.proposals.markRejected(proposal.id)
   */
  markRejected(id: string): Promise<void>
  /**
   * Sets a damaged record of proposals aside. Check the wallet's queue first. A sound record stays.
   * @example
   * if (error.reason === 'PROPOSALS_DAMAGED') await ghostlight.proposals.discardDamaged()
   */
  discardDamaged(): Promise<void>
}
