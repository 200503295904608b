import { and, eq, gte, lt, sql } from 'drizzle-orm'
import { type Address, isAddress } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { positionAllowance } from '../../sdk/chain/gas.ts'
import { type Deployment, NATIVE, sdkAddress, type Token } from '../../sdk/config/deployment.ts'
import { parseAddress } from '../../sdk/core/address.ts'
import type { RelayerContext } from './context.ts'
import { divideUp, larger } from './prices.ts'
import { ORDINARY_GAS, RATE_DECIMALS, type RelayerSettings } from './settings.ts'
import { quotes } from './tables.ts'

/** What a fee pays for. */
export interface FeeRequest {
  token: Token
  gasDrop: bigint
  /** Through a forwarder, which takes about half as much gas again. */
  forwards: boolean
}

/** What the cost of a spend depends on right now. */
interface Conditions {
  gasPrice: bigint
  treeSize: number
}

type Price = { gasCost: bigint; rate: bigint }

const ONE = 10n ** BigInt(RATE_DECIMALS)

/** How much more two inserts can cost than in a small tree. It changes only when the tree doubles. */
const treeSurcharge = (treeSize: number) => positionAllowance(treeSize, 2) - positionAllowance(0, 2)

const withForwarding = (gas: bigint, { forwards }: FeeRequest) => (forwards ? (3n * gas) / 2n : gas)

/**
 * Rounds to two significant digits, so that everyone pays the same few fees and a fee cannot be linked to one quote.
 */
function roundUp(amount: bigint): bigint {
  const unit = 10n ** BigInt(Math.max(0, String(amount).length - 2))
  return divideUp(amount, unit) * unit
}

/** The operator's rates by token. `*` stands for every other token of the factory. */
function ratesByToken(rates: RelayerSettings['rates'], deployment: Deployment) {
  const byToken = new Map<Address | '*', bigint>([[NATIVE, ONE]])
  for (const [name, rate] of rates) {
    // Only the deployment's own list gives symbols: anyone can deploy a token that copies one.
    const listed = Object.values(deployment.tokenConfigs).find(
      ({ symbol }) => symbol.toLowerCase() === name.toLowerCase(),
    )
    const token = isAddress(name, { strict: false }) ? sdkAddress(deployment, parseAddress(name)) : listed?.address
    if (!token && name !== '*')
      throw new GhostError(
        'CONFIG_INVALID',
        `FEE_RATES names ${name}, which is not in deployment.json’s tokenConfigs. Give its address.`,
      )
    byToken.set(token ?? '*', rate)
  }
  return byToken
}

export type Fees = ReturnType<typeof createFees>

export function createFees({ settings, connection, database, queue }: RelayerContext) {
  const { deployment } = connection.network
  const rates = ratesByToken(settings.rates, deployment)
  const coin = 10n ** BigInt(deployment.chainConfig.nativeCurrency.decimals)
  const now = () => Math.floor(Date.now() / 1000)

  /** Undefined for a token that is not accepted. */
  const rateOf = (token: Address) => rates.get(token) ?? rates.get('*')

  const inToken = (amount: bigint, rate: bigint, { decimals }: Token) =>
    divideUp(amount * rate * 10n ** BigInt(decimals), coin * ONE)

  // The gas drop is public anyway, so its share is exact.
  const feeAt = ({ gasCost, rate }: Price, feeRequest: FeeRequest) =>
    roundUp(inToken(withForwarding(gasCost, feeRequest), rate, feeRequest.token)) +
    inToken(feeRequest.gasDrop, rate, feeRequest.token)

  const priceOf = (token: Address, { gasPrice, treeSize }: Conditions) => ({
    gasCost: settings.feeGas === 0n ? 0n : roundUp((settings.feeGas + treeSurcharge(treeSize)) * gasPrice),
    rate: rateOf(token) as bigint,
  })

  /**
   * How much gas a job may take for a fee that is no lower than `leastFee`. A quote always covers an ordinary spend,
   * even if gas has become dearer since or the operator charges less than cost. More gas must be paid at today's price.
   */
  function gasCoveredBy(fee: bigint, feeRequest: FeeRequest, { gasPrice, treeSize }: Conditions): bigint {
    const quoted = withForwarding(larger(settings.feeGas, BigInt(ORDINARY_GAS)) + treeSurcharge(treeSize), feeRequest)
    const rate = rateOf(feeRequest.token.address)
    if (rate === undefined) return quoted
    const feeForMaxGas = inToken(settings.maxGas * gasPrice, rate, feeRequest.token)
    const feeForGas = fee - inToken(feeRequest.gasDrop, rate, feeRequest.token)
    return larger(
      quoted,
      feeForGas >= feeForMaxGas ? settings.maxGas : (settings.maxGas * feeForGas) / larger(feeForMaxGas, 1n),
    )
  }

  /** A quote is stored before it is returned, so that every replica honours it, also after a restart. */
  async function quote(feeRequest: FeeRequest, conditions: Conditions) {
    const { token } = feeRequest
    const price = priceOf(token.address, conditions)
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
    if (rateOf(token.address) !== undefined) prices.push(priceOf(token.address, conditions))
    return prices.map((price) => feeAt(price, feeRequest)).sort((a, b) => Number(a - b))[0]
  }

  return {
    rateOf,
    quote,
    leastFee,
    gasCoveredBy,
    prune: () => database.delete(quotes).where(lt(quotes.expiresAt, now())),
  }
}
