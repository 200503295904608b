import { type Address, erc20Abi, getContract } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { formatAmount } from '../../core/amount.ts'
import { unlessRefused } from '../../core/errors.ts'
import { displayable } from '../../core/text.ts'
import { GhostERC20 } from '../../generated/abis.ts'
import { checkForwarderCanPay, readFees } from './fees.ts'
import { MAILBOX, ROUTER, SAMPLE_AMOUNTS, sampleMessage, toWord } from './hyperlane.ts'
import { isTrueMirror, listIssuerRoutes } from './issuer-route.ts'
import { refusalByModule } from './security-module.ts'
import { type Bridge, onSide, type RouteEnd, sideOf } from './sides.ts'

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
  /** What a message costs, in the coin of the chain that it starts on. For a wallet's whole price, see `quoteFees`. */
  fees: Record<Direction, bigint>
  /** What the side that holds the asset can pay out. */
  locked: bigint
}

const CHECKED_AT_ONCE = 24
/** Anyone can open routes, so beyond this many they are checked in groups of equal size. */
const LARGEST_GROUP = 96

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

/** Where a transfer starts and arrives. */
export function endsOf(bridge: Bridge, { route, direction }: { route: WarpRoute; direction: Direction }) {
  const here: RouteEnd = { side: bridge.home, router: route.router, token: route.token }
  const there: RouteEnd = { side: sideOf(bridge, route.domain), router: route.remoteRouter, token: route.remoteToken }
  return direction === 'in' ? { origin: there, destination: here } : { origin: here, destination: there }
}

/** The direction in which the bridge pays out of its collateral. */
const redeeming = ({ kind }: WarpRoute): Direction => (kind === 'issuer' ? 'in' : 'out')

function readEnd({ side, router, token }: RouteEnd, peer: RouteEnd) {
  const { read } = getContract({ abi: ROUTER, address: router, client: side.client })
  const asset = getContract({ abi: erc20Abi, address: token, client: side.client }).read
  return onSide(side, async () => {
    const facts = await unlessRefused(
      Promise.all([
        read.mailbox(),
        read.token(),
        read.routers([peer.side.domain]),
        asset.decimals(),
        asset.balanceOf([router]),
        side.client.readContract({ abi: MAILBOX, address: side.mailbox, functionName: 'localDomain' }),
      ]),
    )
    if (!facts) throw broken(`its contracts on ${side.chain.name} do not answer as they should`)
    const [mailbox, actualToken, enrolled, decimals, held, domain] = facts
    if (mailbox !== side.mailbox || actualToken !== token)
      throw broken(`its router on ${side.chain.name} is for another mailbox or token`)
    if (domain !== side.domain)
      throw broken(`the mailbox on ${side.chain.name} has the domain ${domain}, and the settings say ${side.domain}`)
    if (enrolled !== toWord(peer.router)) throw broken(`its router on ${side.chain.name} does not know the other one`)
    // The oldest routers have no scale, later ones a factor, and the newest a fraction.
    const [price, gas, symbol, factor = 1n, numerator, denominator] = await Promise.all([
      unlessRefused(read.quoteGasPayment([peer.side.domain])),
      unlessRefused(read.destinationGas([peer.side.domain])),
      unlessRefused(asset.symbol()),
      unlessRefused(read.scale()),
      unlessRefused(read.scaleNumerator()),
      unlessRefused(read.scaleDenominator()),
    ])
    if (factor !== 1n || numerator !== denominator) throw broken('it changes amounts on the way')
    // A hook that is paid in the token, or that reads the amount, has no price for an empty message.
    const fee = price ?? (await readFees({ origin: { side, router, token }, destination: peer }, peer.router, 1n))?.fee
    return { decimals, held, fee, gas, symbol: displayable(symbol ?? 'tokens', 16) }
  })
}

/** Why a message from `origin` would never be delivered, if the chains show a reason. */
async function deliveryFault(origin: RouteEnd & { fee?: bigint; gas?: bigint }, destination: RouteEnd) {
  const [from, to] = [origin.side.chain.name, destination.side.chain.name]
  const { client, mailbox } = destination.side
  const refusals = await onSide(destination.side, async () => {
    const args = [destination.router] as const
    const module = await client.readContract({ abi: MAILBOX, address: mailbox, functionName: 'recipientIsm', args })
    const at = ({ side, router }: RouteEnd) => ({ domain: side.domain, router })
    const messages = SAMPLE_AMOUNTS.map((amount) => sampleMessage(at(origin), at(destination), amount))
    return Promise.all(messages.map((message) => refusalByModule(client, module, message)))
  })
  const refusal = refusals.find(Boolean)
  if (refusal) return `${to} would not accept messages from ${from}, because its security module ${refusal}`
  if (!origin.gas) return `its router on ${from} pays for no gas on ${to}, so nobody would deliver its messages`
  return origin.fee === undefined ? `its router on ${from} gives no price for a message to ${to}` : undefined
}

/**
 * Checks on both chains that what goes into a route comes out again, and reads its price. A transfer that redeems
 * collateral needs only its own `direction` to work, so that holders can still leave a route that is half broken.
 */
export async function checkRoute(bridge: Bridge, route: WarpRoute, direction?: Direction): Promise<RouteState> {
  const { origin: homeEnd, destination: remoteEnd } = endsOf(bridge, { route, direction: 'out' })
  const [home, remote] = [homeEnd.side, remoteEnd.side]
  const [here, there] = await Promise.all([readEnd(homeEnd, remoteEnd), readEnd(remoteEnd, homeEnd)])
  const [out, inward] = await Promise.all([
    deliveryFault({ ...homeEnd, ...here }, remoteEnd),
    deliveryFault({ ...remoteEnd, ...there }, homeEnd),
  ])
  const fault = direction === redeeming(route) ? { out, in: inward }[direction] : (out ?? inward)
  if (fault) throw broken(fault)
  if (here.decimals !== there.decimals) throw broken('its two tokens have different decimals')
  if (route.kind === 'issuer' && !(await isTrueMirror(bridge, route.token, remote, route.remoteToken, there.gas)))
    throw broken('its mirror is not the one that the mirror factory makes')
  const canMint = () =>
    home.client.readContract({ abi: GhostERC20, address: route.token, functionName: 'isMinter', args: [route.router] })
  if (route.kind === 'collateral' && !(await onSide(home, canMint)))
    throw broken('its router may not mint the ghost token')
  return {
    decimals: here.decimals,
    remoteSymbol: there.symbol,
    fees: { in: there.fee ?? 0n, out: here.fee ?? 0n },
    locked: route.kind === 'issuer' ? here.held : there.held,
  }
}

/** The routes that are checked with `route`. They are the same, in the same order, for each of them. */
export function groupOf(routes: WarpRoute[], { domain, router }: WarpRoute): WarpRoute[] {
  const all = routes.filter((other) => other.domain === domain)
  const groups = Math.ceil(all.length / LARGEST_GROUP)
  const place = all.findIndex((other) => other.router === router)
  return all.filter((_, at) => at % groups === place % groups)
}

async function checkForForwarder(bridge: Bridge, route: WarpRoute): Promise<RouteState> {
  const state = await checkRoute(bridge, route, 'out')
  await checkForwarderCanPay(endsOf(bridge, { route, direction: 'out' }))
  return state
}

/** Checks the other routes too, so that the nodes cannot tell which token is about to leave a private account. */
export async function checkAmongOthers(bridge: Bridge, routes: WarpRoute[], route: WarpRoute): Promise<RouteState> {
  const group = groupOf(routes, route)
  const checks: Promise<RouteState>[] = []
  for (let at = 0; at < group.length; at += CHECKED_AT_ONCE) {
    checks.push(...group.slice(at, at + CHECKED_AT_ONCE).map((one) => checkForForwarder(bridge, one)))
    await Promise.allSettled(checks)
  }
  const check = checks[group.findIndex(({ router }) => router === route.router)]
  if (!check) throw broken('the deployment does not list it')
  return check
}

/** Refuses an amount that the far side could not pay out. */
export function checkCollateral(
  route: WarpRoute,
  { locked, decimals }: RouteState,
  direction: Direction,
  amount: bigint,
) {
  if (direction !== redeeming(route) || amount <= locked) return
  throw new GhostError(
    'ROUTE_UNSAFE',
    `The other side holds only ${formatAmount(locked, decimals)} of this token, and could not pay this out.`,
    { retryable: true },
  )
}
