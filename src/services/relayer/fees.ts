import { and, eq, gte, lt, sql } from 'drizzle-orm'
import { type Address, isAddress } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { type Deployment, NATIVE, sdkAddress, type Token } from '../../sdk/deployment.ts'
import { parseAddress } from '../../sdk/input/address.ts'
import type { RelayerContext } from './context.ts'
import { divideUp } from './prices.ts'
import { RATE_DECIMALS, type RelayerSettings } from './settings.ts'
import { quotes } from './tables.ts'

/** What a fee pays for. */
export interface Errand {
  token: Token
  gasDrop: bigint
  /** Through a forwarder, which takes about half as much gas again. */
  forwards: boolean
}

type Price = { gasCost: bigint; rate: bigint }

const ONE = 10n ** BigInt(RATE_DECIMALS)

/** To two digits, so that everyone pays the same few fees and a fee points to no one request for a quote. */
function roundUp(amount: bigint): bigint {
  const unit = 10n ** BigInt(Math.max(0, String(amount).length - 2))
  return divideUp(amount, unit) * unit
}

/** The operator's rates by token. `*` stands for every other token of the factory. */
export function ratesByToken(rates: RelayerSettings['rates'], deployment: Deployment) {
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

  function feeAt({ gasCost, rate }: Price, { token: { decimals }, gasDrop, forwards }: Errand): bigint {
    const inToken = (amount: bigint) => divideUp(amount * rate * 10n ** BigInt(decimals), coin * ONE)
    // The gas drop is public anyway, so its share is exact.
    return roundUp(inToken(forwards ? (3n * gasCost) / 2n : gasCost)) + inToken(gasDrop)
  }

  const priceOf = (token: Address, gasPrice: bigint) => ({
    gasCost: roundUp(settings.feeGas * gasPrice),
    rate: rateOf(token) as bigint,
  })

  /** Stored before it is given, so that every replica honours it, also after a restart. */
  async function quote(errand: Errand, gasPrice: bigint) {
    const { token } = errand
    const price = priceOf(token.address, gasPrice)
    const expiresAt = now() + settings.quoteSeconds
    await database
      .insert(quotes)
      .values({ queue, token: token.address, ...price, expiresAt })
      .onConflictDoUpdate({
        target: [quotes.queue, quotes.token, quotes.gasCost, quotes.rate],
        set: { expiresAt: sql`greatest(${quotes.expiresAt}, ${expiresAt})` },
      })
    return { fee: feeAt(price, errand), expiresAt }
  }

  /** The lowest of today's fee and those still promised. Undefined if there is neither. */
  async function leastFee(errand: Errand, gasPrice: bigint): Promise<bigint | undefined> {
    const { token } = errand
    const prices: Price[] = await database
      .select()
      .from(quotes)
      .where(and(eq(quotes.queue, queue), eq(quotes.token, token.address), gte(quotes.expiresAt, now())))
    if (rateOf(token.address) !== undefined) prices.push(priceOf(token.address, gasPrice))
    return prices.map((price) => feeAt(price, errand)).sort((a, b) => Number(a - b))[0]
  }

  return { rateOf, quote, leastFee, prune: () => database.delete(quotes).where(lt(quotes.expiresAt, now())) }
}
