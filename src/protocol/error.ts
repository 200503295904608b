/** What the relayer and the registry answer with. */
export type ServiceErrorCode =
  | 'INVALID_PARAMS'
  | 'AUTH_REQUIRED'
  | 'FORBIDDEN'
  | 'NOT_FOUND'
  | 'PAYLOAD_TOO_LARGE'
  | 'RATE_LIMITED'
  | 'SERVER_ERROR'
  | 'BAD_GATEWAY'
  | 'SERVICE_UNAVAILABLE'
  | 'GATEWAY_TIMEOUT'

export type GhostErrorCode =
  | ServiceErrorCode
  | 'INVALID_INPUT'
  | 'INVALID_AMOUNT'
  | 'AMBIGUOUS_AMOUNT'
  | 'INVALID_ADDRESS'
  | 'INVALID_PHRASE'
  | 'INVALID_DISCLOSURE'
  | 'INVALID_POLICY'
  | 'POLICY_REFUSED'
  | 'ACCESS_DENIED'
  | 'INSUFFICIENT_BALANCE'
  | 'INSUFFICIENT_GAS'
  | 'WRONG_PASSWORD'
  | 'WATCH_ONLY'
  | 'UNSUPPORTED'
  | 'UNSUPPORTED_VERSION'
  | 'STORAGE_FAILED'
  | 'CONFIG_INVALID'
  | 'CHAIN_RESET'
  | 'WRONG_CHAIN'
  | 'WRONG_WALLET'
  | 'WALLET_REFUSED'
  | 'WALLET_BUSY'
  | 'WALLET_DISCONNECTED'
  | 'RPC_UNAVAILABLE'
  | 'SYNC_MISMATCH'
  | 'LOAD_FAILED'
  | 'PROVING_KEY_MISMATCH'
  | 'PROOF_FAILED'
  | 'CONTRACT_REFUSED'
  | 'TRANSACTION_REVERTED'
  | 'TRANSACTION_REPLACED'
  | 'TRANSACTION_DROPPED'
  | 'ROUTE_UNSAFE'
  | 'FEE_CHANGED'
  | 'FEE_TOO_HIGH'
  | 'RELAY_FAILED'
  | 'NOTE_UNAVAILABLE'
  | 'BUSY'
  | 'CANCELLED'
  | 'UNKNOWN'

export interface GhostErrorOptions {
  /** Whether the same call may succeed later, unchanged. */
  retryable?: boolean
  cause?: unknown
  /** The id of the chain on which it happened. */
  chain?: number
}

/** The one error type. `message` is for users, and never holds a secret. */
export class GhostError extends Error {
  override readonly name = 'GhostError'
  readonly code: GhostErrorCode
  readonly retryable: boolean
  readonly chain: number | undefined

  constructor(code: GhostErrorCode, message: string, { retryable = false, cause, chain }: GhostErrorOptions = {}) {
    super(message, { cause })
    this.code = code
    this.retryable = retryable
    this.chain = chain
  }
}
