import { join, resolve } from 'node:path'
import type { Hex } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { parseAmount } from '../../sdk/core/amount.ts'
import { type Environment, invalid, parseHttpUrl, readHttpSettings, settingsReader } from '../settings.ts'

/** Rates are kept as whole numbers with this many decimals. */
export const RATE_DECIMALS = 18

/** The most that an ordinary spend takes while the tree is small, with as many notes as its vault allows. */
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
    feeGas: BigInt(read.whole('FEE_GAS', ORDINARY_GAS, 0)),
    quoteSeconds: read.whole('QUOTE_SECONDS', 600),
    maxGas: BigInt(read.whole('MAX_GAS', 2_500_000, 21_000)),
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
