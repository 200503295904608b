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

/** Narrows a code down, where a program may want to act on the difference. */
export type GhostErrorReason =
  | 'NO_RELAYER'
  | 'HELD_BY_UNFINISHED'
  | 'EARLIER_ATTEMPT_LIVE'
  | 'TOO_MANY_NOTES'
  | 'NO_NOTE_LARGE_ENOUGH'
  | 'NOTHING_TO_MERGE'
  | 'KEY_REUSED'
  | 'MISDIRECTED'
  | 'NOT_FORWARDED'
  | 'JOURNAL_DAMAGED'
  | 'WALLET_RECORD_DAMAGED'
  | 'REQUEST_UNANSWERED'
  | 'PROPOSAL_STUCK'
  | 'PROPOSALS_DAMAGED'
  | 'NO_ROUTE'
  | 'SEVERAL_ROUTES'
  | 'ROUTE_CHARGES_FEE'
  | 'NO_WRAPPER'

/** Facts about a failure. Amounts are in base units. */
export interface GhostErrorDetails {
  /** The service that failed or refused, such as `relayer`. */
  service?: string
  /** The id of the transfer. */
  transfer?: string
  /** How much of the transfer has arrived, and how much has not. */
  delivered?: bigint
  missing?: bigint
  /** The most that could be sent instead. */
  available?: bigint
  /** The fee that was asked, and the most that was allowed. */
  fee?: bigint
  maxFee?: bigint
  /** How much waits in forwarders. */
  waiting?: bigint
  /** Who was paid instead. */
  recipient?: string
}

export interface GhostErrorOptions {
  reason?: GhostErrorReason
  details?: GhostErrorDetails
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
  readonly reason: GhostErrorReason | undefined
  readonly details: GhostErrorDetails
  readonly retryable: boolean
  readonly chain: number | undefined

  constructor(code: GhostErrorCode, message: string, options: GhostErrorOptions = {}) {
    super(message, { cause: options.cause })
    this.code = code
    this.reason = options.reason
    this.details = options.details ?? {}
    this.retryable = options.retryable ?? false
    this.chain = options.chain
  }
}

/** The same error with more details, and optionally another message. */
export function withDetails(error: GhostError, details: GhostErrorDetails, message = error.message): GhostError {
  const { code, reason, retryable, chain, cause } = error
  return new GhostError(code, message, { reason, retryable, chain, cause, details: { ...error.details, ...details } })
}
