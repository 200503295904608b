import { useQuery } from '@tanstack/react-query'
import { type Bridge, listRoutes } from '../../../sdk/client/internal/bridge.ts'

export const useRoutes = (bridge: Bridge) => useQuery({ queryKey: ['routes'], queryFn: () => listRoutes(bridge) })
