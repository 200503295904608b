// What a ghost token is called once it has been unwrapped or bridged.
import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import type { Address } from 'viem'
import { deployment } from '../../../../config.ts'
import { type Bridge, collateralsOn, readCollateralSymbols } from '../../../sdk/client/internal/bridge.ts'
import { underlyingSymbol } from '../../../sdk/client/internal/tokens.ts'
import type { Forwarding } from '../../../sdk/client/internal/transfers.ts'
import { bridge, networkStored } from '../../shared/runtime.ts'
import type { AppToken } from '../../shared/tokens/tokens.tsx'

/** By domain and address. It holds every route's symbol, so it says nothing of which were used. */
const remoteSymbols = networkStored('localStorage', 'remote-symbols-v1', {
  byDomain: {} as Record<number, Record<Address, string> | undefined>,
})

type Way = Pick<Forwarding, 'action' | 'domain'> & { via?: Address }

function symbolAfter(token: AppToken, { action, domain, via }: Way) {
  if (action === 'unwrap') return underlyingSymbol(token)
  const collateral =
    action === 'bridge' &&
    collateralsOn(deployment, domain).find((one) => one.token === token.address && (via ?? one.router) === one.router)
  return collateral ? remoteSymbols.get().byDomain[domain]?.[collateral.remoteToken] : token.symbol
}

/** The unit in which `token` arrives when it is sent this way. It asks no node, and says “tokens” if it does not know. */
export const arrivalUnit = (token: AppToken, way: Way) => ({
  decimals: token.decimals,
  symbol: symbolAfter(token, way) ?? t`tokens`,
})

/** `arrivalUnit`, for a component that must be drawn again once a symbol is known. */
export function useArrivalUnit() {
  remoteSymbols.useValue()
  return arrivalUnit
}

/** A chain that is down keeps its last known symbols, and its routes report the failure. */
const learnSymbols = ({ remotes }: Bridge) =>
  Promise.allSettled(
    remotes.map(async (side) => {
      const symbols = await readCollateralSymbols(deployment, side)
      remoteSymbols.update({ byDomain: { ...remoteSymbols.get().byDomain, [side.domain]: symbols } })
    }),
  )

/** For a page that talks to the other chains anyway. It reads the symbols of all routes, whichever is chosen. */
export function useRemoteSymbols() {
  useQuery({ queryKey: ['remote-symbols'], queryFn: () => learnSymbols(bridge as Bridge), enabled: !!bridge })
}
