// Not exported by the package. The deployment, the connection to its chain, storage, and the workers that do the
// heavy work.

export { mineInWorkers } from '../../../workers/miner-pool.ts'
export { createProverWorkers } from '../../../workers/prover-pool.ts'
export {
  type AppVaultKind,
  batching,
  type ChainLink,
  connect,
  storagePrefix,
  vaultConnection,
} from '../../chain/connection.ts'
export { isTransactionGone } from '../../chain/follow.ts'
export { chainTime } from '../../chain/time.ts'
export { transact } from '../../chain/transact.ts'
export type { SentTransaction, Wallet } from '../../chain/wallet.ts'
export {
  DEVNET_CHAIN_ID,
  type Deployment,
  loadDeployment,
  NATIVE,
  type Token,
  type TokenConfig,
  tokenConfigOf,
} from '../../config/deployment.ts'
export { DEVELOPMENT_KEY_HASH } from '../../generated/verifier.ts'
export { createProver, type ProofProgress, verifierHash } from '../../prover/prover.ts'
export { indexedDbStore } from '../../storage/indexed-db.ts'
export { withProposals } from '../../storage/proposal-book.ts'
export { tolerantStore } from '../../storage/store.ts'
export type { SyncProgress } from '../../sync/engine.ts'
export { proposals } from '../proposals.ts'
export type { Proposal } from '../wallet-types.ts'
export { createKeystore, passwordLock, unlockWithPassword } from './keystore-worker.ts'
export { scannerInWorker } from './scanner-worker.ts'
