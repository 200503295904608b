// What `ghostlight` exports in Node and in a browser alike. Whatever is added here must be kept for good.
import { randomBytes } from '../../protocol/bytes.ts'
import { ENTROPY_LENGTH } from '../../protocol/keys.ts'
import { encodePhrase } from '../../protocol/phrase.ts'

export { GhostError, type GhostErrorCode, type GhostErrorDetails, type GhostErrorReason } from '../../protocol/error.ts'
export type { Deployment, Token } from '../config/deployment.ts'
export { formatAmount, parseAmount } from '../core/amount.ts'
export { memoryStore, type Store } from '../storage/store.ts'
export type * from './bridge-types.ts'
export type * from './issuing-types.ts'
export type * from './types.ts'
export type * from './wallet-types.ts'
export type * from './wrap-types.ts'

/** Twelve words for a new account. */
export const generatePhrase = (): string => encodePhrase(randomBytes(ENTROPY_LENGTH))
