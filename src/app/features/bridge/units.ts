import type { Direction, WarpRoute } from '../../../sdk/client/internal/bridge.ts'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { useArrivalUnit } from '../forward/assets.ts'

/** What a wallet's transfer takes and what it delivers, such as USDC and gUSDC. */
export function useUnits({ route, direction }: { route: WarpRoute; direction: Direction }, token: AppToken) {
  const abroad = useArrivalUnit()(token, { action: 'bridge', domain: route.domain, via: route.router })
  return direction === 'in' ? { sent: abroad, arriving: token } : { sent: token, arriving: abroad }
}
