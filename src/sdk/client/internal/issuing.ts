// Not exported by the package. Launching and controlling a token, and the figures of its pool.

export type { PoolStats } from '../../account/pool-stats.ts'
export { launchCost, runLaunch } from '../../actions/launch.ts'
export { hasOpenBatch, launchBatchSupport } from '../../actions/launch-batch.ts'
export { supplyHistory } from '../../actions/supply-history.ts'
export {
  type ControlChange,
  changeControl,
  checkNewOwner,
  listMinters,
  type Minter,
  parseMinter,
  tokensOwnedBy,
} from '../../actions/token-control.ts'
export type { TokenState } from '../../contracts/tokens.ts'
