import { join, resolve } from 'node:path'
import type { Address, Hex } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { parseAddress } from '../../sdk/core/address.ts'
import { parseAmount } from '../../sdk/core/amount.ts'
import { type Environment, invalid, parseHttpUrl, readHttpSettings, settingsReader } from '../settings.ts'

/** Rates are kept as whole numbers with this many decimals. */
export const RATE_DECIMALS = 18

/** The most that an ordinary spend takes on Ethereum while the tree is small, with as many notes as its vault allows. */
export const ORDINARY_GAS = 1_000_000

function parseKey(text: string) {
  try {
    return privateKeyToAccount(`0x${text.replace(/^0x/i, '')}` as Hex)
  } catch {
    throw invalid('It is a private key: 64 hexadecimal digits.')
  }
}

function parseDatabaseUrl(text: string): string {
  if (/^postgres(ql)?:\/\//.test(text)) return text
  throw invalid('It is a URL that starts with postgres://.')
}

/** `gUSDC=2500, 0x…=0.5, *=1`, as pairs of a name and how many of that token one coin is worth. */
function parseRates(text: string): [name: string, rate: bigint][] {
  // A comma separates only before the next name, so that it can also be a decimal comma.
  const entries = text.replace(/[\s,;]+$/, '').split(/[\s,;]+(?=[^\s,;=]+\s*=)/)
  return entries.map((entry) => {
    const [name = '', rate, extra] = entry.split('=').map((part) => part.trim())
    if (rate === undefined || extra !== undefined) throw invalid('It is a list such as gUSDC=2500,gWETH=1.')
    try {
      return [name, parseAmount(rate, RATE_DECIMALS, { allowZero: true })]
    } catch (error) {
      throw invalid(`The rate of ${name}: ${(error as Error).message}`)
    }
  })
}

export interface Feed {
  address: Address
  maxAgeSeconds?: number
}

/** A rate as one feed's price over another's. An absent feed stands for 1. */
export type FeedRatio = { times?: Feed; over?: Feed }

const FEEDS_EXAMPLE = 'It is a list such as gUSDC=0x…, gDAI=0x…/0x…@86400, gLINK=1/0x….'

function parseFeed(text: string): Feed {
  const [, address, seconds] = /^(0x\w+)(?:@([1-9]\d{0,8}))?$/.exec(text) ?? []
  if (!address) throw invalid(FEEDS_EXAMPLE)
  return { address: parseAddress(address), maxAgeSeconds: seconds ? Number(seconds) : undefined }
}

function parseFeeds(text: string): [name: string, ratio: FeedRatio][] {
  const entries = text.replace(/\s*([=/@])\s*/g, '$1').split(/[\s,;]+/)
  return entries.filter(Boolean).map((entry) => {
    const [, name, times, over] = /^([^=*]+)=([^/]+)(?:\/(.+))?$/.exec(entry) ?? []
    if (!name || !times) throw invalid(FEEDS_EXAMPLE)
    return [
      name,
      { times: times === '1' && over ? undefined : parseFeed(times), over: over ? parseFeed(over) : undefined },
    ]
  })
}

export type RelayerSettings = ReturnType<typeof readRelayerSettings>

export function readRelayerSettings(environment: Environment, coinDecimals: number) {
  const read = settingsReader(environment)
  const amount = (name: string, fallback: string, decimals = coinDecimals) =>
    read.optional(name, (text) => parseAmount(text, decimals, { allowZero: true })) ?? parseAmount(fallback, decimals)
  const folder = resolve(read.text('DATA_DIR', 'relayer-data'))
  const minDeadlineSeconds = read.whole('MIN_DEADLINE_SECONDS', 60, 0, 3599)
  return {
    http: readHttpSettings(environment, 3001),
    account: read.required(
      'RELAYER_PRIVATE_KEY',
      parseKey,
      'the key of an account that holds coin and does nothing else',
    ),
    databaseUrl: read.optional('DATABASE_URL', parseDatabaseUrl),
    databaseFolder: join(folder, 'database'),
    cacheFolder: join(folder, 'cache'),
    snapshotUrl: read.optional('SNAPSHOT_URL', parseHttpUrl),
    rates: read.optional('FEE_RATES', parseRates) ?? [],
    feeds: read.optional('FEE_FEEDS', parseFeeds) ?? [],
    feeMarginPercent: BigInt(read.whole('FEED_MARGIN_PERCENT', 5, 0, 1000)),
    maxFeedAgeSeconds: read.whole('MAX_FEED_AGE_SECONDS', 3900),
    feeGas: BigInt(read.whole('FEE_GAS', ORDINARY_GAS, 0)),
    quoteSeconds: read.whole('QUOTE_SECONDS', 600),
    maxGas: BigInt(read.whole('MAX_GAS', 2_500_000, 21_000)),
    /** The default follows the chain's prices, and an operator's own cap does not. */
    isMaxGasSet: read.optional('MAX_GAS', Boolean) ?? false,
    maxGasPrice: amount('MAX_GAS_PRICE_GWEI', '1000', 9),
    maxGasDrop: amount('MAX_GAS_DROP', '0.05'),
    lowBalance: amount('LOW_BALANCE', '0.1'),
    minDeadlineSeconds,
    maxDeadlineSeconds: read.whole('MAX_DEADLINE_SECONDS', 3600, minDeadlineSeconds + 1),
    maxPending: read.whole('MAX_PENDING', 500),
    bumpAfterSeconds: read.whole('BUMP_AFTER_SECONDS', 30),
    maxJobSeconds: read.whole('MAX_JOB_SECONDS', 120),
    backOffSeconds: read.whole('BACK_OFF_SECONDS', 600, 0),
    maxLostGas: BigInt(read.whole('MAX_LOST_GAS', 10_000_000, 0)),
    maxLagSeconds: read.whole('MAX_LAG_SECONDS', 60),
    /** How long a request waits for the newest blocks before it is answered from the current index. */
    freshenMilliseconds: 1000,
    pollMilliseconds: read.whole('POLL_MILLISECONDS', 1000, 10, 60_000),
  }
}
