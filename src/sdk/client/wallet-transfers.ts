// The public form of a mint, or of a bridge transfer or unwrap from a wallet.
import { lookalikeWarnings } from '../actions/token-list.ts'
import type { PlannedWalletTransfer } from '../actions/wallet-plan.ts'
import { sendWalletTransfer, type WalletSendOptions } from '../actions/wallet-send.ts'
import { parseIdempotencyKey } from '../core/idempotency-key.ts'
import { type Context, checkedWallet } from './context.ts'
import type { KnownToken } from './types.ts'
import type { FromWallet, WalletReceipt } from './wallet-types.ts'

/** The fields that every kind of wallet request has. */
export function walletOrder({ wallet, to, idempotencyKey, discardDamaged }: FromWallet) {
  const sender = checkedWallet(wallet).account.address
  const key = idempotencyKey === undefined ? undefined : parseIdempotencyKey(idempotencyKey)
  return { sender, to: String(to ?? sender), idempotencyKey: key, discardDamaged }
}

function damageWarnings({ damage }: PlannedWalletTransfer): string[] {
  if (!damage) return []
  const earlier = damage.equalTransaction
    ? `The wallet made an equal transfer in ${damage.equalTransaction}, and this would be another.`
    : 'Check that the wallet has not sent this before.'
  return [`The damaged record of the wallet’s transfers is set aside, with its idempotency keys. ${earlier}`]
}

export function publicWalletPlan(
  context: Context,
  planned: PlannedWalletTransfer,
  token: KnownToken,
  { wallet, askAgain }: FromWallet,
) {
  const { transfer, state, resumed } = planned
  const summary = { token, amount: transfer.amount, from: transfer.sender, to: transfer.to, resumed }
  return {
    ...summary,
    state,
    warnings: [...lookalikeWarnings(token), ...damageWarnings(planned)],
    async send(options?: Omit<WalletSendOptions, 'askAgain'>): Promise<WalletReceipt> {
      const landed = await sendWalletTransfer(context, planned, checkedWallet(wallet), { ...options, askAgain })
      return { ...summary, transaction: landed.transaction }
    },
  }
}
