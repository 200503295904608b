import { useQuery } from '@tanstack/react-query'
import { checkRoute, listRoutes, type RouteState, type WarpRoute } from '../../../sdk/bridge/routes.ts'
import type { Bridge } from '../../../sdk/bridge/sides.ts'

const CHECKED_TOGETHER = 24

export const useRoutes = (bridge: Bridge) => useQuery({ queryKey: ['routes'], queryFn: () => listRoutes(bridge) })

/** Checks the other routes too, so that the nodes cannot tell which token is about to leave a private account. */
export async function checkAmongOthers(bridge: Bridge, routes: WarpRoute[], route: WarpRoute): Promise<RouteState> {
  const others = routes.filter(({ domain }) => domain === route.domain).slice(0, CHECKED_TOGETHER)
  const all = others.some(({ router }) => router === route.router) ? others : [...others, route]
  const checks = all.map((one) => checkRoute(bridge, one))
  await Promise.allSettled(checks)
  return checks[all.findIndex(({ router }) => router === route.router)] as Promise<RouteState>
}
