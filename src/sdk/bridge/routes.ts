import { type Address, erc20Abi, getContract } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { unlessRefused } from '../errors.ts'
import { GhostERC20 } from '../generated/abis.ts'
import { formatAmount } from '../input/amount.ts'
import { displayable } from '../input/text.ts'
import { ROUTER, toWord } from './hyperlane.ts'
import { listIssuerRoutes, mirrorFor } from './issuer-route.ts'
import { type Bridge, onSide, type Side, sideOf } from './sides.ts'

export type Direction = 'in' | 'out'

export interface WarpRoute {
  /** `collateral`: the asset is locked abroad and minted here. `issuer`: it is locked here and mirrored abroad. */
  kind: 'collateral' | 'issuer'
  /** The ghost token. */
  token: Address
  router: Address
  domain: number
  remoteToken: Address
  remoteRouter: Address
}

export interface RouteState {
  decimals: number
  remoteSymbol: string
  /** In the coin of the chain that a transfer starts on. */
  fees: Record<Direction, bigint>
  /** What the side that holds the asset can pay out. */
  locked: bigint
}

const CHECKED_TOGETHER = 24

/** Those of the settings, and then those that issuers opened. */
export async function listRoutes({ connection, home, remotes }: Bridge): Promise<WarpRoute[]> {
  const { warpRoutes = {} } = connection.network.deployment.bridgeConfig?.hyperlane ?? {}
  const configured = Object.values(warpRoutes).flatMap(
    ({ specterToken: token, syntheticToken: router, remotes: ends }) =>
      Object.entries(ends).map(
        ([domain, end]): WarpRoute => ({
          kind: 'collateral',
          token,
          router,
          domain: Number(domain),
          remoteToken: end.token,
          remoteRouter: end.router,
        }),
      ),
  )
  const opened = await onSide(home, () => listIssuerRoutes(connection))
  const issued = opened.map(
    ({ mirror, ...route }): WarpRoute => ({ kind: 'issuer', ...route, remoteToken: mirror, remoteRouter: mirror }),
  )
  return [...configured, ...issued].filter(({ domain }) => remotes.some((side) => side.domain === domain))
}

const broken = (why: string) => new GhostError('ROUTE_UNSAFE', `This route cannot be used: ${why}.`)

function readEnd(side: Side, router: Address, token: Address, peer: { domain: number; router: Address }) {
  const { read } = getContract({ abi: ROUTER, address: router, client: side.client })
  const asset = getContract({ abi: erc20Abi, address: token, client: side.client }).read
  return onSide(side, async () => {
    const facts = await unlessRefused(
      Promise.all([
        read.mailbox(),
        read.token(),
        read.routers([peer.domain]),
        asset.decimals(),
        asset.balanceOf([router]),
      ]),
    )
    if (!facts) throw broken(`its contracts on ${side.chain.name} do not answer as they should`)
    const [mailbox, actualToken, enrolled, decimals, held] = facts
    if (mailbox !== side.mailbox || actualToken !== token)
      throw broken(`its router on ${side.chain.name} is for another mailbox or token`)
    if (enrolled !== toWord(peer.router)) throw broken(`its router on ${side.chain.name} does not know the other one`)
    // Older routers have no scale.
    const [fee, symbol, ...scale] = await Promise.all([
      read.quoteGasPayment([peer.domain]),
      unlessRefused(asset.symbol()),
      unlessRefused(read.scaleNumerator()),
      unlessRefused(read.scaleDenominator()),
    ])
    if (scale[0] !== scale[1]) throw broken('it changes amounts on the way')
    return { decimals, held, fee, symbol: displayable(symbol ?? 'tokens', 16) }
  })
}

/** Checks on both chains that what goes into a route comes out again, and reads its price. */
export async function checkRoute(bridge: Bridge, route: WarpRoute): Promise<RouteState> {
  const { home } = bridge
  const remote = sideOf(bridge, route.domain)
  const [here, there] = await Promise.all([
    readEnd(home, route.router, route.token, { domain: remote.domain, router: route.remoteRouter }),
    readEnd(remote, route.remoteRouter, route.remoteToken, { domain: home.domain, router: route.router }),
  ])
  if (here.decimals !== there.decimals) throw broken('its two tokens have different decimals')
  if (route.kind === 'issuer' && (await mirrorFor(bridge, route.token, remote)).mirror !== route.remoteToken)
    throw broken('its mirror is not the one that the mirror factory makes')
  const canMint = () =>
    home.client.readContract({ abi: GhostERC20, address: route.token, functionName: 'isMinter', args: [route.router] })
  if (route.kind === 'collateral' && !(await onSide(home, canMint)))
    throw broken('its router may not mint the ghost token')
  return {
    decimals: here.decimals,
    remoteSymbol: there.symbol,
    fees: { in: there.fee, out: here.fee },
    locked: route.kind === 'issuer' ? here.held : there.held,
  }
}

/** Checks the other routes too, so that the nodes cannot tell which token is about to leave a private account. */
export async function checkAmongOthers(bridge: Bridge, routes: WarpRoute[], route: WarpRoute): Promise<RouteState> {
  const others = routes.filter(({ domain }) => domain === route.domain).slice(0, CHECKED_TOGETHER)
  const all = others.some(({ router }) => router === route.router) ? others : [...others, route]
  const checks = all.map((one) => checkRoute(bridge, one))
  await Promise.allSettled(checks)
  return checks[all.findIndex(({ router }) => router === route.router)] as Promise<RouteState>
}

/** Refuses an amount that the far side could not pay out. */
export function checkCollateral(
  route: WarpRoute,
  { locked, decimals }: RouteState,
  direction: Direction,
  amount: bigint,
) {
  if (direction !== (route.kind === 'issuer' ? 'in' : 'out') || amount <= locked) return
  throw new GhostError(
    'ROUTE_UNSAFE',
    `The other side holds only ${formatAmount(locked, decimals)} of this token, and could not pay this out.`,
    { retryable: true },
  )
}
