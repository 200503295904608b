// What a row's failure means for the rest of a batch.
import type { GhostError } from '../../../sdk/client/internal/basics.ts'

const OWN_FAULTS: GhostError['code'][] = [
  'INVALID_ADDRESS',
  'INVALID_INPUT',
  'INVALID_PARAMS',
  'CONTRACT_REFUSED',
  'TRANSACTION_REVERTED',
  'RELAY_FAILED',
  'NOTE_UNAVAILABLE',
]

const OUTAGES: GhostError['code'][] = [
  'RPC_UNAVAILABLE',
  'SYNC_MISMATCH',
  'SERVICE_UNAVAILABLE',
  'BAD_GATEWAY',
  'GATEWAY_TIMEOUT',
  'RATE_LIMITED',
  'LOAD_FAILED',
]

/** The next row may still succeed. After any other failure, such as a wallet's refusal or a higher fee, it would not. */
export const isOwnFault = ({ code }: GhostError) => OWN_FAULTS.includes(code)

/** It passes by itself, so the batch waits. */
export const isOutage = ({ code, retryable }: GhostError) => retryable && OUTAGES.includes(code)
