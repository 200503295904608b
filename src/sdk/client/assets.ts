// The assets that a plan takes from a wallet or pays to a recipient, where they are not its ghost token.
import type { Address } from 'viem'
import type { Connection } from '../chain/connection.ts'
import { readCollateralSymbols, underlyingSymbol } from '../contracts/assets.ts'
import type { WarpRoute } from '../contracts/bridge/routes.ts'
import { openBridge, sideOf } from '../contracts/bridge/sides.ts'
import type { Asset, KnownToken } from './types.ts'

/** `tokens` stands in for a symbol that cannot be learned. */
const assetOf = ({ decimals, listed, lookalikeOf }: KnownToken, address: Address, symbol = 'tokens'): Asset => ({
  address,
  symbol,
  decimals,
  listed,
  ...(lookalikeOf && { lookalikeOf }),
})

export const ghostAsset = (token: KnownToken) => assetOf(token, token.address, token.symbol)

export const underlyingAsset = (token: KnownToken, underlying: Address) =>
  assetOf(token, underlying, underlyingSymbol(token))

/** The requests are the same for every route to a chain. A transfer that has left can be followed while that is down. */
export async function remoteAsset(connection: Connection, token: KnownToken, { kind, domain, remoteToken }: WarpRoute) {
  const side = sideOf(openBridge(connection), domain)
  const symbols = await readCollateralSymbols(connection.network.deployment, side).catch(() => undefined)
  return assetOf(token, remoteToken, kind === 'issuer' ? token.symbol : symbols?.[remoteToken])
}
