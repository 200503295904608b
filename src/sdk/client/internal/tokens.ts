// Not exported by the package. Deploying, minting, listing and wrapping tokens.

export { reservedSalt, saltReservedFor, tokenInitCodeHash } from '../../../protocol/salt.ts'
export type { KnownToken } from '../../actions/token-list.ts'
export {
  enableGhost,
  type Launch,
  type LaunchStep,
  launchStepsLeft,
  predictAddress,
  tokenCreationCode,
} from '../../actions/tokens.ts'
export { underlyingSymbol } from '../../contracts/assets.ts'
export { publicBalance, tokenState } from '../../contracts/tokens.ts'
export { createWrapper, findWrappable, listWrappings } from '../../contracts/wrappers.ts'
export { lookalikeFinder } from '../../core/lookalike.ts'
export { parseDecimals, parseSalt, parseSupply, parseTokenName, parseTokenSymbol } from '../../core/token-details.ts'
export type { MiningJob, MiningProgress } from '../../miner/mine.ts'
export {
  type AddressPattern,
  chanceAfter,
  expectedAttempts,
  matchingDigits,
  parsePattern,
} from '../../miner/pattern.ts'
export { ICON_PATH, type Listing, MAX_ICON_BYTES, openRegistry, type Registry } from '../../service/registry.ts'
