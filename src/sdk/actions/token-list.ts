import type { Address } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { PoolView } from '../account/view.ts'
import { NATIVE, sdkAddress, type Token } from '../config/deployment.ts'
import { parseAddress } from '../core/address.ts'
import { displayable, tidy } from '../core/text.ts'
import type { Services } from '../operations/session.ts'
import { openRegistry } from '../service/registry.ts'
import type { SyncOptions } from '../sync/engine.ts'

export interface KnownToken extends Token {
  /** Whether the deployment or its registry names it. Anyone can deploy another, under any name. */
  listed: boolean
}

export type TokenList = Awaited<ReturnType<typeof listTokens>>

/** All of the pool's tokens. A registry that is down lists none. */
export async function listTokens({ connection, scanner }: Services, options: SyncOptions = {}, known?: PoolView) {
  const { deployment } = connection.network
  const [pool, listings = []] = await Promise.all([
    known ?? scanner.pool(options),
    openRegistry(deployment)
      ?.list(options.signal)
      .catch(() => []),
  ])
  const configured = Object.values(deployment.tokenConfigs)
  const listed = new Set([NATIVE, ...[...configured, ...listings].map(({ address }) => address)])
  const coin = { ...deployment.chainConfig.nativeCurrency, address: NATIVE }
  const byAddress = new Map<Address, KnownToken>()
  for (const { address, name, symbol, decimals } of [...configured, coin, ...pool.tokens])
    if (!byAddress.has(address))
      byAddress.set(address, { address, name, symbol, decimals, listed: listed.has(address) })
  const all = [...byAddress.values()]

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
    const [token, twin] = all.filter(({ listed, symbol }) => listed && symbol.toLowerCase() === text.toLowerCase())
    if (twin) throw invalid(`Several listed tokens are called ${twin.symbol}. Give the address of the one you mean.`)
    if (!token)
      throw invalid(`No listed token is called “${displayable(text, 16)}”. For an unlisted one, give its address.`)
    return token
  }

  /** A reorg can take away the token of a stored transfer. */
  const at = (address: Address): KnownToken =>
    byAddress.get(address) ?? { address, name: 'Unknown token', symbol: 'base units', decimals: 0, listed: false }

  return { all, find, at }
}
