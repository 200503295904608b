// Not exported by the package. Mints, unwraps and bridge transfers, which a wallet sends at most once.

export {
  type Landed,
  type WalletTransfer,
  type WalletTransferOf,
  walletTransferSchema,
} from '../../actions/wallet-journal.ts'
export { type PlannedWalletTransfer, planWalletTransfer } from '../../actions/wallet-plan.ts'
export { fromReleasedBridge, fromReleasedMint } from '../../actions/wallet-released.ts'
export {
  adoptWalletTransfer,
  type Sendable,
  sendWalletTransfer,
  type WalletSendOptions,
  walletProgress,
} from '../../actions/wallet-send.ts'
export { resumeLaunchMint, unfinishedMints } from './mints.ts'
