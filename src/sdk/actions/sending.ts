// How a program says who sends a transfer, and at what fee.

import { GhostError, withDetails } from '../../protocol/error.ts'
import type { Connection } from '../chain/connection.ts'
import type { Token } from '../config/deployment.ts'
import { formatAmount } from '../core/amount.ts'
import { normalizeError } from '../core/errors.ts'
import { HIGH_FEE_PERCENT, usualFeeLimit } from '../operations/fees.ts'
import type { Operation } from '../operations/operation.ts'
import { openRelayer, parseRelayerUrl, type Quote } from '../service/relayer.ts'

export interface SenderChoice {
  /** Whether a wallet sends it, and no relayer. */
  byWallet: boolean
  /** Another relayer than the deployment's. */
  relayer?: string
  gasDrop?: bigint
}

/** Undefined where a wallet sends. */
export async function quoteFor(
  { network }: Connection,
  { byWallet, relayer, gasDrop = 0n }: SenderChoice,
  operation: Pick<Operation, 'token'> | Operation,
  signal?: AbortSignal,
): Promise<Quote | undefined> {
  if (byWallet && (relayer || gasDrop))
    throw new GhostError('INVALID_INPUT', 'A wallet sends this, so it can have neither a relayer nor a gas drop.')
  if (byWallet) return undefined
  if (!relayer && !network.deployment.relayerConfig?.baseUrl)
    throw new GhostError('CONFIG_INVALID', 'This deployment names no relayer. Name one, or send from a wallet.', {
      reason: 'NO_RELAYER',
    })
  const forwarding = 'forwarding' in operation ? operation.forwarding : undefined
  const service = openRelayer(network, relayer ? parseRelayerUrl(relayer) : undefined)
  return service.quote(operation.token, forwarding?.coin ?? gasDrop, signal, !!forwarding)
}

export const tokenAmount = (amount: bigint, { decimals, symbol }: Token) =>
  `${formatAmount(amount, decimals)} ${symbol}`

/** Refuses a fee above `given`, or by default above the usual share of what arrives. Returns the limit. */
export function checkFee(
  { fee, amount, gasDrop = 0n }: { fee: bigint; amount: bigint; gasDrop?: bigint },
  token: Token,
  given: bigint | undefined,
): bigint {
  const maxFee = given ?? usualFeeLimit(amount)
  if (fee <= maxFee) return maxFee
  const limit =
    given === undefined
      ? `${HIGH_FEE_PERCENT}% of what arrives. To pay it, set a highest fee`
      : 'the highest fee that you set'
  throw new GhostError(
    'FEE_TOO_HIGH',
    `The relayer asks ${tokenAmount(fee, token)}${gasDrop > 0n ? ' with the gas drop' : ''}, which is more than ${limit}.`,
    { details: { fee, maxFee } },
  )
}

/** Writes an error's figures into its message, for callers that have no form to show them beside. */
export function withFigures(cause: unknown, token: Token, availableLead = 'The most that can arrive is'): GhostError {
  const error = normalizeError(cause)
  const { available, delivered, missing = 0n } = error.details
  const sentences = [
    error.message,
    available !== undefined && `${availableLead} ${tokenAmount(available, token)}.`,
    delivered !== undefined &&
      `So far, ${formatAmount(delivered, token.decimals)} of ${tokenAmount(delivered + missing, token)} has arrived.`,
  ]
  return withDetails(error, {}, sentences.filter(Boolean).join(' '))
}
