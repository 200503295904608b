import type { Quote } from '../service/relayer.ts'

/** Above this share of what arrives, a fee needs an explicit yes. */
export const HIGH_FEE_PERCENT = 5n

export const usualFeeLimit = (arrives: bigint) => (HIGH_FEE_PERCENT * arrives) / 100n

export const isHighFee = (fee: bigint, arrives: bigint) => fee > usualFeeLimit(arrives)

/** What one step pays the relayer, and has it send along. */
export function chargesOf(quote: Quote | undefined, carriesGasDrop: boolean) {
  if (!quote || !carriesGasDrop) return { fee: quote?.fee ?? 0n, gasDrop: 0n }
  return { fee: quote.fee + quote.gasDropFee, gasDrop: quote.gasDrop }
}
