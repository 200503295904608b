import { type Address, isAddress, parseAbi } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { cachedPerClient, unlessUnsupported } from '../../sdk/chain/calibration.ts'
import { chainTime } from '../../sdk/chain/time.ts'
import { type Deployment, NATIVE, sdkAddress } from '../../sdk/config/deployment.ts'
import { parseAddress } from '../../sdk/core/address.ts'
import type { RelayerContext } from './context.ts'
import { divideUp, larger, roundUp } from './prices.ts'
import { type Feed, type FeedRatio, RATE_DECIMALS } from './settings.ts'

/** The rate of the coin itself. */
export const ONE = 10n ** BigInt(RATE_DECIMALS)

const AGGREGATOR = parseAbi([
  'function decimals() view returns (uint8)',
  'function latestRoundData() view returns (uint80 roundId, int256 answer, uint256 startedAt, uint256 updatedAt, uint80 answeredInRound)',
])
const FEED_MILLISECONDS = 12_000
/** A gas drop is charged at the exact rate, so a finer one would show when its quote was given. */
const RATE_DIGITS = 3

function tokenNamed(name: string, setting: string, deployment: Deployment): Address {
  if (isAddress(name, { strict: false })) return sdkAddress(deployment, parseAddress(name))
  // Only the deployment's own list gives symbols: anyone can deploy a token that copies one.
  const listed = Object.values(deployment.tokenConfigs).find(
    ({ symbol }) => symbol.toLowerCase() === name.toLowerCase(),
  )
  if (listed) return listed.address
  throw new GhostError(
    'CONFIG_INVALID',
    `${setting} names ${name}, which is not in deployment.json’s tokenConfigs. Give its address.`,
  )
}

/** How many of each token one coin is worth: as the operator set it, or as a Chainlink-style feed says. */
export function createRates({ settings, connection: { client, network }, log }: RelayerContext) {
  const { deployment } = network
  /** `*` stands for every other token of the factory. */
  const fixed = new Map<Address | '*', bigint>([[NATIVE, ONE]])
  for (const [name, rate] of settings.rates)
    fixed.set(name === '*' ? name : tokenNamed(name, 'FEE_RATES', deployment), rate)
  const faults = new Map<Feed, string | undefined>()

  /** The price as a fraction. Undefined if the feed has none that can be used. */
  async function readFeed(feed: Feed | undefined, time: number) {
    if (!feed) return { price: 1n, unit: 1n }
    const contract = { abi: AGGREGATOR, address: feed.address }
    const [decimals, [, price = 0n, , updatedAt = 0n] = []] = await Promise.all([
      unlessUnsupported(client.readContract({ ...contract, functionName: 'decimals' })),
      unlessUnsupported(client.readContract({ ...contract, functionName: 'latestRoundData' })),
    ])
    const isFresh = Math.abs(time - Number(updatedAt)) <= (feed.maxAgeSeconds ?? settings.maxFeedAgeSeconds)
    const fault = decimals === undefined || price <= 0n ? 'no price' : isFresh ? undefined : 'stale'
    if (fault && fault !== faults.get(feed)) log('feed not usable', { feed: feed.address, reason: fault })
    faults.set(feed, fault)
    return fault ? undefined : { price, unit: 10n ** BigInt(decimals as number) }
  }

  async function readRate(token: Address, { times, over }: FeedRatio) {
    const time = await chainTime(client)
    const [top, bottom] = await Promise.all([readFeed(times, time), readFeed(over, time)])
    if (!top || !bottom) return undefined
    const withMargin = ONE * (100n + settings.feeMarginPercent) * top.price * bottom.unit
    const rate = roundUp(divideUp(withMargin, 100n * top.unit * bottom.price), RATE_DIGITS)
    return larger(rate, fixed.get(token) ?? 0n)
  }

  const fed = new Map(
    settings.feeds.map(([name, ratio]) => {
      const token = tokenNamed(name, 'FEE_FEEDS', deployment)
      return [token, cachedPerClient(FEED_MILLISECONDS, () => readRate(token, ratio))]
    }),
  )

  /** Undefined for a token that is not accepted, or whose feed cannot be used now. */
  const rateOf = async (token: Address) =>
    fed.has(token) ? fed.get(token)?.(client) : (fixed.get(token) ?? fixed.get('*'))

  return {
    rateOf,
    hasFeed: (token: Address) => fed.has(token),
    isAnyStale: async () => (await Promise.all([...fed.keys()].map(rateOf))).includes(undefined),
  }
}
