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
