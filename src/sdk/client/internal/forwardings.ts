import type { Forwarded } from '../../account/forwarded.ts'
import type { Connection } from '../../chain/connection.ts'
import { checkAmongOthers, checkCollateral, listRoutes } from '../../contracts/bridge/routes.ts'
import { openBridge } from '../../contracts/bridge/sides.ts'
import { listWrappings } from '../../contracts/wrappers.ts'
import { PLAIN_TRANSFER } from '../../operations/forwarding.ts'
import type { Forwarding } from '../../operations/operation.ts'

async function overBridge(connection: Connection, { token, left }: Forwarded): Promise<Forwarding[]> {
  if (!connection.network.deployment.bridgeConfig) return []
  const bridge = openBridge(connection)
  const routes = await listRoutes(bridge)
  const checks = routes
    .filter((route) => route.token === token)
    .map(async (route): Promise<Forwarding> => {
      const state = await checkAmongOthers(bridge, routes, route)
      checkCollateral(route, state, 'out', left)
      return { action: 'bridge', via: route.router, domain: route.domain, coin: state.fees.out }
    })
  return (await Promise.allSettled(checks)).flatMap((result) => (result.status === 'fulfilled' ? result.value : []))
}

/** Lists what a forwarder can do right now with the money that waits in it. A plain transfer always works. */
export async function listForwardings(connection: Connection, waiting: Forwarded): Promise<Forwarding[]> {
  const [bridged, wrappings] = await Promise.all([overBridge(connection, waiting), listWrappings(connection)])
  const unwrapped = wrappings
    .filter(({ token }) => token === waiting.token)
    .map(({ wrapper }): Forwarding => ({ ...PLAIN_TRANSFER, action: 'unwrap', via: wrapper }))
  return [...bridged, ...unwrapped, PLAIN_TRANSFER]
}
