import type { PublicClient } from 'viem'

export interface GasPrice {
  maxFee: bigint
  /** Null on chains without EIP-1559. */
  tip: bigint | null
  /** What a rollup takes from the balance beside the gas. It is not part of what is signed. */
  besideGas?: bigint
}

export const larger = (a: bigint, b: bigint) => (a > b ? a : b)
export const smaller = (a: bigint, b: bigint) => (a < b ? a : b)
export const divideUp = (a: bigint, b: bigint) => (a + b - 1n) / b

/** Rounds up to so many significant digits. */
export function roundUp(amount: bigint, digits: number): bigint {
  const unit = 10n ** BigInt(Math.max(0, String(amount).length - digits))
  return divideUp(amount, unit) * unit
}

/** `now` is what gas costs today; `maxFee` leaves room for the base fee to double. */
export async function marketPrice(client: PublicClient): Promise<GasPrice & { now: bigint }> {
  const [{ baseFeePerGas: base }, now] = await Promise.all([client.getBlock(), client.getGasPrice()])
  if (base === null) return { now, maxFee: now, tip: null }
  const tip = await client.estimateMaxPriorityFeePerGas().catch(() => larger(0n, now - base))
  return { now, maxFee: larger(now, 2n * base + tip), tip }
}

export const capped = ({ maxFee, tip }: GasPrice, ceiling: bigint): GasPrice => ({
  maxFee: smaller(maxFee, ceiling),
  tip: tip === null ? null : smaller(tip, ceiling),
})

/** Nodes take a replacement only at 10% to 12.5% more, in both the fee and the tip. */
export const leastReplacement = (price: bigint) => price + price / 4n + 1n

export function raised(last: GasPrice, market: GasPrice): GasPrice {
  const maxFee = larger(leastReplacement(last.maxFee), market.maxFee)
  const tip = market.tip === null ? null : larger(leastReplacement(last.tip ?? last.maxFee), market.tip)
  return { maxFee, tip }
}
