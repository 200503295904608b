// An issuer opens a route for their token.
import type { Address } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { listTokens } from '../actions/token-list.ts'
import { checkGasChoice, gasWarnings, type RouteGas, returnGasWarnings } from '../contracts/bridge/delivery-gas.ts'
import { ROUTER } from '../contracts/bridge/hyperlane.ts'
import { chooseRouteGas, deployMirror, nextRouteStep, openRoute } from '../contracts/bridge/issuer-route.ts'
import { listRoutes, type WarpRoute } from '../contracts/bridge/routes.ts'
import { type Bridge, onSide, openBridge, type Side } from '../contracts/bridge/sides.ts'
import { checkIssuer } from '../contracts/tokens.ts'
import { withGhostErrors } from '../core/errors.ts'
import { chooseRemote, publicRoute } from './bridge-routes.ts'
import type { OpenRouteRequest, RoutePlan } from './bridge-types.ts'
import { type Context, checkedWallet } from './context.ts'
import type { CallOptions } from './types.ts'

async function openedRoute(bridge: Bridge, token: Address, { domain }: Side) {
  const routes = await listRoutes(bridge)
  return routes.find(
    (route) => route.kind === 'issuer' && route.token === token && route.domain === domain,
  ) as WarpRoute
}

/** An open route's gas cannot change, so a request for another is refused and not reported as done. */
async function gasOfOpenRoute(bridge: Bridge, remote: Side, route: WarpRoute, asked: RouteGas) {
  const gasOf = (side: Side, address: Address, { domain }: Side) =>
    onSide(side, () =>
      side.client.readContract({ abi: ROUTER, address, functionName: 'destinationGas', args: [domain] }),
    )
  const [deliveryGas, returnGas] = await Promise.all([
    gasOf(bridge.home, route.router, remote),
    gasOf(remote, route.remoteRouter, bridge.home),
  ])
  if ((asked.deliveryGas ?? deliveryGas) !== deliveryGas || (asked.returnGas ?? returnGas) !== returnGas)
    throw new GhostError(
      'INVALID_INPUT',
      `This route is open already, and pays for ${deliveryGas} gas there and ${returnGas} here. That cannot be changed.`,
    )
  return { deliveryGas, returnGas, warnings: [] }
}

async function gasOfNewRoute(bridge: Bridge, remote: Side, asked: RouteGas) {
  const { out, back } = await chooseRouteGas(bridge, remote, asked)
  const fixed = out.isFixed || back.isFixed ? ['This deployment’s factory cannot set the gas for a delivery.'] : []
  return {
    deliveryGas: out.gas,
    returnGas: back.gas,
    warnings: [...fixed, ...gasWarnings(out.gas, back.gas), ...returnGasWarnings(!!back.custom)],
  }
}

export async function planRoute(
  context: Context,
  request: OpenRouteRequest,
  options?: CallOptions,
): Promise<RoutePlan> {
  const { connection } = context
  const bridge = openBridge(connection)
  const [wallet, remote] = [checkedWallet(request.wallet), chooseRemote(bridge, request.chain)]
  const gas = { deliveryGas: request.deliveryGas, returnGas: request.returnGas }
  Object.values(gas).forEach(checkGasChoice)
  const token = (await listTokens(context, options)).find(request.token)
  const { address } = token
  await checkIssuer(connection, address, wallet.account.address, 'owner')
  const next = await nextRouteStep(bridge, address, remote, gas)

  async function send({ signal, onProgress }: CallOptions = {}) {
    if ((await nextRouteStep(bridge, address, remote, gas)) === 'mirror') {
      if (!request.remoteWallet)
        throw new GhostError('WALLET_DISCONNECTED', `The mirror needs a wallet on ${remote.chain.name}: remoteWallet.`)
      onProgress?.({ stage: 'signing', step: 0 })
      await deployMirror(bridge, address, remote, checkedWallet(request.remoteWallet), { signal, ...gas })
    }
    if (next) onProgress?.({ stage: 'signing', step: next === 'mirror' ? 1 : 0 })
    await openRoute(bridge, address, remote, wallet, { signal, ...gas })
    const opened = await openedRoute(bridge, address, remote)
    await gasOfOpenRoute(bridge, remote, opened, gas)
    return publicRoute(bridge, opened, token)
  }

  return {
    token,
    chain: remote.chain,
    steps: next === 'mirror' ? ['mirror', 'open'] : next ? ['open'] : [],
    ...(next
      ? await gasOfNewRoute(bridge, remote, gas)
      : await gasOfOpenRoute(bridge, remote, await openedRoute(bridge, address, remote), gas)),
    send: (sending) => withGhostErrors(connection.chain.id, () => send(sending)),
  }
}
