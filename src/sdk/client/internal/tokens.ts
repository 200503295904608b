// Not exported by the package. Deploying, minting, listing and wrapping tokens.

export { reservedSalt, saltReservedFor, tokenInitCodeHash } from '../../../protocol/salt.ts'
export { mineInWorkers } from '../../../workers/miner-pool.ts'
export {
  enableGhost,
  type Launch,
  type LaunchStep,
  launchStepsLeft,
  type Mint,
  mint,
  predictAddress,
  runLaunchStep,
  tokenCreationCode,
} from '../../actions/tokens.ts'
export { publicBalance, tokenState } from '../../contracts/tokens.ts'
export { createWrapper, findWrappable, listWrappings, unwrapAll } from '../../contracts/wrappers.ts'
export { lookalikeFinder } from '../../core/lookalike.ts'
export { parseDecimals, parseSalt, parseSupply, parseTokenName, parseTokenSymbol } from '../../core/token-details.ts'
export type { MiningJob, MiningProgress } from '../../miner/mine.ts'
export { chanceAfter, expectedAttempts, parsePattern } from '../../miner/pattern.ts'
export { ICON_PATH, type Listing, MAX_ICON_BYTES, openRegistry, type Registry } from '../../service/registry.ts'
