// What `ghostlight` exports in Node and in a browser alike. Whatever is added here must be kept for good.
import { randomBytes } from '../../protocol/bytes.ts'
import { ENTROPY_LENGTH } from '../../protocol/keys.ts'
import { encodePhrase } from '../../protocol/phrase.ts'

export { GhostError, type GhostErrorCode, type GhostErrorDetails, type GhostErrorReason } from '../../protocol/error.ts'
export type { Deployment, Token } from '../config/deployment.ts'
export { formatAmount, parseAmount } from '../core/amount.ts'
export { memoryStore, type Store } from '../storage/store.ts'
export type * from './types.ts'

/**
 * Returns twelve random words for a new account. They alone restore it, and whoever has them has its money.
 * @example
 * const account = await ghostlight.openAccount(generatePhrase())
 */
export const generatePhrase = (): string => encodePhrase(randomBytes(ENTROPY_LENGTH))
