// Names the asset behind a ghost token: the ERC-20 that it wraps, or its counterpart on another chain.
import { type Address, erc20Abi } from 'viem'
import type { Deployment } from '../config/deployment.ts'
import { unlessRefused } from '../core/errors.ts'
import { displayableDetails } from '../core/token-details.ts'
import { onSide, type Side } from './bridge/sides.ts'

/**
 * The factory names a wrapper's token `g` and the ERC-20's symbol, so no node need be asked. Undefined where the
 * settings give the token a symbol of another form.
 */
export const underlyingSymbol = ({ symbol }: { symbol: string }) => /^g(.+)/.exec(symbol)?.[1]

/** The assets that the settings' routes lock on a chain. An issuer's mirror is not among them: it has its token's symbol. */
export const collateralsOn = ({ bridgeConfig }: Deployment, domain: number) =>
  Object.values(bridgeConfig?.hyperlane.warpRoutes ?? {}).flatMap(({ specterToken, syntheticToken, remotes }) => {
    const remoteToken = remotes[domain]?.token
    return remoteToken ? { token: specterToken, router: syntheticToken, remoteToken } : []
  })

/** The symbols of all of a chain's collaterals, so that its node does not learn which one is wanted. */
export async function readCollateralSymbols(deployment: Deployment, side: Side): Promise<Record<Address, string>> {
  const reads = collateralsOn(deployment, side.domain).map(async ({ remoteToken: address }) => {
    const symbol = await unlessRefused(side.client.readContract({ abi: erc20Abi, address, functionName: 'symbol' }))
    return symbol ? [[address, displayableDetails({ name: '', symbol }).symbol]] : []
  })
  return Object.fromEntries((await onSide(side, () => Promise.all(reads))).flat())
}
