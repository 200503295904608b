import { and, eq, gte, lt, sql } from 'drizzle-orm'
import { SPEND_BYTES } from '../../sdk/chain/gas.ts'
import { feeBesideGas } from '../../sdk/chain/rollup-fees.ts'
import type { Token } from '../../sdk/config/deployment.ts'
import type { RelayerContext } from './context.ts'
import { divideUp, larger, roundUp } from './prices.ts'
import { createRates, ONE } from './rates.ts'
import { ORDINARY_GAS } from './settings.ts'
import type { GasConditions } from './spend-gas.ts'
import { quotes } from './tables.ts'

/** What a fee pays for. */
export interface FeeRequest {
  token: Token
  gasDrop: bigint
  /** Through a forwarder, which takes about half as much gas again. */
  forwards: boolean
}

/** What the cost of a spend depends on right now. */
interface Conditions extends GasConditions {
  gasPrice: bigint
  /** Undefined if the token has none now. */
  rate: bigint | undefined
}

type Price = { gasCost: bigint; rate: bigint }

/** Everyone pays the same few fees, so that a fee cannot be linked to one quote. */
const FEE_DIGITS = 2

const withForwarding = (gas: bigint, { forwards }: FeeRequest) => (forwards ? (3n * gas) / 2n : gas)

export type Fees = ReturnType<typeof createFees>

export function createFees(context: RelayerContext) {
  const { settings, connection, database, queue } = context
  const coin = 10n ** BigInt(connection.network.deployment.chainConfig.nativeCurrency.decimals)
  const now = () => Math.floor(Date.now() / 1000)

  const inToken = (amount: bigint, rate: bigint, { decimals }: Token) =>
    divideUp(amount * rate * 10n ** BigInt(decimals), coin * ONE)

  // The gas drop is public anyway, so its share is exact.
  const feeAt = ({ gasCost, rate }: Price, feeRequest: FeeRequest) =>
    roundUp(inToken(withForwarding(gasCost, feeRequest), rate, feeRequest.token), FEE_DIGITS) +
    inToken(feeRequest.gasDrop, rate, feeRequest.token)

  function priceOf(rate: bigint, { gasPrice, surcharge, costs }: Conditions): Price {
    const gas = settings.feeGas + surcharge
    const cost = gas * gasPrice + feeBesideGas(costs.rollup, { gas, bytes: SPEND_BYTES })
    return { gasCost: settings.feeGas === 0n ? 0n : roundUp(cost, FEE_DIGITS), rate }
  }

  /**
   * How much gas a job may take for a fee that is no lower than `leastFee`. A quote always covers an ordinary spend,
   * even if gas has become dearer since or the operator charges less than cost. More gas must be paid at today's price.
   */
  function gasCoveredBy(fee: bigint, feeRequest: FeeRequest, conditions: Conditions, bytes: number): bigint {
    const { gasPrice, surcharge, maxGas, rate, costs } = conditions
    const quoted = withForwarding(larger(settings.feeGas, BigInt(ORDINARY_GAS)) + surcharge, feeRequest)
    if (rate === undefined) return quoted
    const feeForMaxGas = inToken(maxGas * gasPrice, rate, feeRequest.token)
    const otherCosts = feeRequest.gasDrop + feeBesideGas(costs.rollup, { gas: maxGas, bytes })
    const feeForGas = fee - inToken(otherCosts, rate, feeRequest.token)
    return larger(quoted, feeForGas >= feeForMaxGas ? maxGas : (maxGas * feeForGas) / larger(feeForMaxGas, 1n))
  }

  /** A quote is stored before it is returned, so that every replica honours it, also after a restart. */
  async function quote(feeRequest: FeeRequest, conditions: Conditions & { rate: bigint }) {
    const { token } = feeRequest
    const price = priceOf(conditions.rate, conditions)
    const expiresAt = now() + settings.quoteSeconds
    await database
      .insert(quotes)
      .values({ queue, token: token.address, ...price, expiresAt })
      .onConflictDoUpdate({
        target: [quotes.queue, quotes.token, quotes.gasCost, quotes.rate],
        set: { expiresAt: sql`greatest(${quotes.expiresAt}, ${expiresAt})` },
      })
    return { fee: feeAt(price, feeRequest), expiresAt }
  }

  /** The lowest of today's fee and those still promised. Undefined if there is neither. */
  async function leastFee(feeRequest: FeeRequest, conditions: Conditions): Promise<bigint | undefined> {
    const { token } = feeRequest
    const prices: Price[] = await database
      .select()
      .from(quotes)
      .where(and(eq(quotes.queue, queue), eq(quotes.token, token.address), gte(quotes.expiresAt, now())))
    if (conditions.rate !== undefined) prices.push(priceOf(conditions.rate, conditions))
    return prices.map((price) => feeAt(price, feeRequest)).sort((a, b) => Number(a - b))[0]
  }

  return {
    ...createRates(context),
    quote,
    leastFee,
    gasCoveredBy,
    prune: () => database.delete(quotes).where(lt(quotes.expiresAt, now())),
  }
}
