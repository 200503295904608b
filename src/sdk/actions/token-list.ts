import type { Address } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { PoolView } from '../account/view.ts'
import { type Deployment, NATIVE, sdkAddress, type Token } from '../config/deployment.ts'
import { parseAddress } from '../core/address.ts'
import { cancellable, onceAtATime } from '../core/async.ts'
import { lookalikeFinder } from '../core/lookalike.ts'
import { displayable, tidy } from '../core/text.ts'
import type { Services } from '../operations/session.ts'
import { openRegistry } from '../service/registry.ts'
import type { SyncOptions } from '../sync/engine.ts'

export interface KnownToken extends Token {
  /** Whether the deployment or its registry names it. Anyone can deploy another, under any name. */
  listed: boolean
  /** On an unlisted token only: the symbol of the listed token that it could be mistaken for. */
  lookalikeOf?: string
}

const LIST_LIFETIME_MILLISECONDS = 5 * 60_000
const RETRY_MILLISECONDS = 30_000

/** Returns a function that gives the registry's addresses from a cache. After a failure it keeps the last answer. */
function cachedRegistry(deployment: Deployment) {
  const registry = openRegistry(deployment)
  let addresses: Address[] = []
  let expiry = 0
  return onceAtATime(async () => {
    if (!registry || Date.now() < expiry) return addresses
    const listings = await registry.list().catch(() => undefined)
    if (listings) addresses = listings.map(({ address }) => address)
    expiry = Date.now() + (listings ? LIST_LIFETIME_MILLISECONDS : RETRY_MILLISECONDS)
    return addresses
  })
}

const registries = new WeakMap<Deployment, () => Promise<Address[]>>()

function registryAddresses(deployment: Deployment) {
  const read = registries.get(deployment) ?? cachedRegistry(deployment)
  registries.set(deployment, read)
  return read()
}

/** What to tell someone who is about to use a token that imitates a listed one. Empty for any other token. */
export const lookalikeWarnings = ({ lookalikeOf, address }: KnownToken): string[] =>
  lookalikeOf
    ? [`This is not the listed ${lookalikeOf}. It is an unlisted token with a similar symbol, at ${address}.`]
    : []

export type TokenList = Awaited<ReturnType<typeof listTokens>>

/** Returns all of the pool's tokens. A registry that has not answered yet lists none. */
export async function listTokens({ connection, scanner }: Services, options: SyncOptions = {}, known?: PoolView) {
  const { deployment } = connection.network
  const [pool, registered] = await Promise.all([
    known ?? scanner.pool({ ...options, complete: true }),
    cancellable(registryAddresses(deployment), options.signal),
  ])
  const configured = Object.values(deployment.tokenConfigs)
  const listed = new Set([NATIVE, ...configured.map(({ address }) => address), ...registered])
  const coin = { ...deployment.chainConfig.nativeCurrency, address: NATIVE }
  const byAddress = new Map<Address, KnownToken>()
  for (const { address, name, symbol, decimals } of [...configured, coin, ...pool.tokens])
    if (!byAddress.has(address))
      byAddress.set(address, { address, name, symbol, decimals, listed: listed.has(address) })
  const all = [...byAddress.values()]
  const originalOf = lookalikeFinder(all.filter((token) => token.listed).map(({ symbol }) => symbol))
  for (const token of all) {
    const original = !token.listed && originalOf(token.symbol)
    if (original) token.lookalikeOf = original
  }

  /** An unlisted token is found only by its address, since it can have any symbol. */
  function find(input: string): KnownToken {
    const invalid = (message: string) => new GhostError('INVALID_INPUT', message)
    const text = typeof input === 'string' ? tidy(input) : ''
    if (text === '') throw invalid('Name a token, by its symbol or its address.')
    if (/^0x[0-9a-f]{20}/i.test(text)) {
      const token = byAddress.get(sdkAddress(deployment, parseAddress(text)))
      if (!token) throw invalid('No token of this deployment is at this address.')
      return token
    }
    const [token, namesake] = all.filter(({ listed, symbol }) => listed && symbol.toLowerCase() === text.toLowerCase())
    if (namesake)
      throw invalid(`Several listed tokens are called ${namesake.symbol}. Give the address of the one you mean.`)
    if (!token)
      throw invalid(`No listed token is called “${displayable(text, 16)}”. For an unlisted one, give its address.`)
    return token
  }

  /** A reorg can take away the token of a stored transfer. */
  const at = (address: Address): KnownToken =>
    byAddress.get(address) ?? { address, name: 'Unknown token', symbol: 'base units', decimals: 0, listed: false }

  return { all, find, at }
}
