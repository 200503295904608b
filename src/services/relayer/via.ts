import { getContract, zeroAddress } from 'viem'
import { FORWARD_ACTIONS, type Instruction } from '../../protocol/forwarder.ts'
import type { Connection } from '../../sdk/chain/connection.ts'
import { unlessRefused } from '../../sdk/core/errors.ts'
import { GhostWrapper, RouteFactory, WrapperFactory } from '../../sdk/generated/abis.ts'

async function isRouter({ client, network }: Connection, { token, via, domain }: Instruction) {
  const { warpRoutes = {}, routeFactory } = network.deployment.bridgeConfig?.hyperlane ?? {}
  const isConfigured = Object.values(warpRoutes).some(
    ({ specterToken, syntheticToken, remotes }) =>
      specterToken === token && syntheticToken === via && domain in remotes,
  )
  if (isConfigured || !routeFactory) return isConfigured
  return (
    via === (await getContract({ abi: RouteFactory, address: routeFactory, client }).read.routerOf([token, domain]))
  )
}

async function isWrapper({ client, network }: Connection, { token, via }: Instruction) {
  const factory = network.deployment.contractAddresses.WRAPPER_FACTORY_ADDRESS
  if (!factory) return false
  const { read } = getContract({ abi: GhostWrapper, address: via, client })
  const [underlying, wrapped] = await Promise.all([unlessRefused(read.underlying()), unlessRefused(read.token())])
  if (!underlying || wrapped !== token) return false
  // Any contract can imitate those getters, so the factory must confirm the address.
  return via === (await getContract({ abi: WrapperFactory, address: factory, client }).read.wrapperOf([underlying]))
}

/** Whether an instruction's `via` is the deployment's own router or wrapper for that token. A transfer has none. */
export async function isKnownVia(connection: Connection, instruction: Instruction): Promise<boolean> {
  const action = FORWARD_ACTIONS[instruction.action]
  if (action === 'transfer' || instruction.via === zeroAddress)
    return action === 'transfer' && instruction.via === zeroAddress
  return action === 'bridge' ? isRouter(connection, instruction) : isWrapper(connection, instruction)
}
