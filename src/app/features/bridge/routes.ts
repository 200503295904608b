import { useQuery } from '@tanstack/react-query'
import { listRoutes } from '../../../sdk/contracts/bridge/routes.ts'
import type { Bridge } from '../../../sdk/contracts/bridge/sides.ts'

export const useRoutes = (bridge: Bridge) => useQuery({ queryKey: ['routes'], queryFn: () => listRoutes(bridge) })
