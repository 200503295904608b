// Finds the chain and the route that a request names.
import { GhostError } from '../../protocol/error.ts'
import type { WarpRoute } from '../contracts/bridge/routes.ts'
import { type Bridge, type Side, sideOf } from '../contracts/bridge/sides.ts'
import type { BridgeRoute } from './bridge-types.ts'
import type { KnownToken } from './types.ts'

type ChainName = string | number | undefined

const isNamed = ({ domain, chain }: Side, name: ChainName) =>
  !name || [domain, chain.id, chain.name].some((one) => String(one).toLowerCase() === String(name).trim().toLowerCase())

const namesOf = (sides: Side[]) => sides.map(({ chain }) => chain.name).join(', ')

export function chooseRemote({ remotes }: Bridge, name: ChainName): Side {
  const [side, other] = remotes.filter((one) => isNamed(one, name))
  if (side && !other) return side
  throw new GhostError('INVALID_INPUT', `Name one of the bridge’s other chains: ${namesOf(remotes)}.`)
}

export function chooseRoute(bridge: Bridge, routes: WarpRoute[], token: KnownToken, name: ChainName): WarpRoute {
  const found = routes.filter((route) => route.token === token.address && isNamed(sideOf(bridge, route.domain), name))
  const [route, other] = found
  if (route && !other) return route
  const chains = namesOf(found.map(({ domain }) => sideOf(bridge, domain)))
  const fault = route ? `has several routes. Name the chain: ${chains}` : `has no route${name ? ' to that chain' : ''}`
  throw new GhostError('INVALID_INPUT', `${token.symbol} ${fault}.`, { reason: route ? 'SEVERAL_ROUTES' : 'NO_ROUTE' })
}

export const publicRoute = (bridge: Bridge, route: WarpRoute, token: KnownToken): BridgeRoute => ({
  ...route,
  token,
  chain: sideOf(bridge, route.domain).chain,
})
