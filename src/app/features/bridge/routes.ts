import { useQuery } from '@tanstack/react-query'
import { listRoutes } from '../../../sdk/bridge/routes.ts'
import type { Bridge } from '../../../sdk/bridge/sides.ts'

export const useRoutes = (bridge: Bridge) => useQuery({ queryKey: ['routes'], queryFn: () => listRoutes(bridge) })
