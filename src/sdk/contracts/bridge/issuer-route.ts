import {
  type Address,
  concatHex,
  encodeAbiParameters,
  encodeFunctionData,
  erc20Abi,
  getContract,
  getContractAddress,
  type Hex,
  keccak256,
  numberToHex,
  pad,
  parseAbiParameters,
  zeroAddress,
} from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import type { TokenDetails } from '../../../protocol/salt.ts'
import type { Connection } from '../../chain/connection.ts'
import type { FollowOptions } from '../../chain/follow.ts'
import { readAllPages } from '../../chain/pages.ts'
import { transact } from '../../chain/transact.ts'
import type { Wallet } from '../../chain/wallet.ts'
import { MirrorFactory, RouteFactory } from '../../generated/abis.ts'
import { type Bridge, onSide, type Side } from './sides.ts'

/** Loaded only when it is needed, since it is large. */
const hyperlaneCode = () => import('../../generated/hyperlane.ts')

function factoriesOf({ connection }: Bridge, { mirrorFactory }: Side) {
  const routeFactory = connection.network.deployment.bridgeConfig?.hyperlane.routeFactory
  if (!routeFactory || !mirrorFactory)
    throw new GhostError('UNSUPPORTED', 'This deployment lets no issuer open a route to this chain.')
  return { routeFactory, mirrorFactory }
}

export interface IssuerRoute {
  token: Address
  domain: number
  router: Address
  /** As the issuer named it. The home chain cannot check it. */
  mirror: Address
}

/** Every route that an issuer has opened, to any domain. */
export async function listIssuerRoutes({ client, network }: Connection): Promise<IssuerRoute[]> {
  const address = network.deployment.bridgeConfig?.hyperlane.routeFactory
  if (!address) return []
  return readAllPages((args) => client.readContract({ abi: RouteFactory, address, functionName: 'page', args }))
}

/** Both factories deploy a router with these constructor arguments. The two ones are its scale. */
const routerCode = (code: string, firstArgument: Hex, mailbox: Address) =>
  concatHex([code as Hex, ...[firstArgument, '0x01', '0x01', mailbox].map((word) => pad(word as Hex))])

const mirrorKey = (router: Address, { name, symbol, decimals }: TokenDetails) =>
  keccak256(encodeAbiParameters(parseAbiParameters('address, string, string, uint8'), [router, name, symbol, decimals]))

/** Where the mirror factory puts the mirror for this home router. No node is asked. */
export async function mirrorAddress(
  { mirrorFactory, mailbox }: Pick<Side, 'mirrorFactory' | 'mailbox'>,
  router: Address,
  details: TokenDetails,
): Promise<Address | undefined> {
  if (!mirrorFactory) return undefined
  const bytecode = routerCode((await hyperlaneCode()).HypERC20, numberToHex(details.decimals, { size: 1 }), mailbox)
  return getContractAddress({ opcode: 'CREATE2', from: mirrorFactory, salt: mirrorKey(router, details), bytecode })
}

/** The token's true mirror on `remote`, or undefined while it has none, and what makes it. */
export async function mirrorFor(bridge: Bridge, token: Address, remote: Side) {
  const { home } = bridge
  const { routeFactory, mirrorFactory } = factoriesOf(bridge, remote)
  const { read } = getContract({ abi: erc20Abi, address: token, client: home.client })
  const [name, symbol, decimals] = await onSide(home, () => Promise.all([read.name(), read.symbol(), read.decimals()]))
  const bytecode = routerCode((await hyperlaneCode()).HypERC20Collateral, token, home.mailbox)
  const router = getContractAddress({
    opcode: 'CREATE2',
    from: routeFactory,
    salt: numberToHex(remote.domain, { size: 32 }),
    bytecode,
  })
  const args = [router, name, symbol, decimals] as const
  const key = mirrorKey(router, { name, symbol, decimals })
  const mirror = await onSide(remote, () =>
    remote.client.readContract({ abi: MirrorFactory, address: mirrorFactory, functionName: 'mirrorOf', args: [key] }),
  )
  return { args, mirror: mirror === zeroAddress ? undefined : mirror }
}

/** What is left to do, read from the two chains. */
export async function nextRouteStep(
  bridge: Bridge,
  token: Address,
  remote: Side,
): Promise<'mirror' | 'open' | undefined> {
  const { home } = bridge
  const { routeFactory: address } = factoriesOf(bridge, remote)
  const router = await onSide(home, () =>
    home.client.readContract({ abi: RouteFactory, address, functionName: 'routerOf', args: [token, remote.domain] }),
  )
  if (router !== zeroAddress) return undefined
  return (await mirrorFor(bridge, token, remote)).mirror ? 'open' : 'mirror'
}

/** The first step, with a wallet on the remote chain. */
export async function deployMirror(
  bridge: Bridge,
  token: Address,
  remote: Side,
  wallet: Wallet,
  options: FollowOptions = {},
) {
  const { args } = await mirrorFor(bridge, token, remote)
  const data = encodeFunctionData({
    abi: MirrorFactory,
    functionName: 'deployMirror',
    args: [...args, (await hyperlaneCode()).HypERC20 as Hex],
  })
  const landed = async () => !!(await mirrorFor(bridge, token, remote)).mirror
  await transact(remote, wallet, { to: factoriesOf(bridge, remote).mirrorFactory, data }, landed, options)
}

/** The second step, with the token's owner on the home chain. It cannot be undone. */
export async function openRoute(
  bridge: Bridge,
  token: Address,
  remote: Side,
  wallet: Wallet,
  options: FollowOptions = {},
) {
  const { mirror } = await mirrorFor(bridge, token, remote)
  if (!mirror) throw new GhostError('INVALID_INPUT', 'Deploy the mirror first.')
  const args = [token, remote.domain, mirror, (await hyperlaneCode()).HypERC20Collateral as Hex] as const
  const data = encodeFunctionData({ abi: RouteFactory, functionName: 'openRoute', args })
  const landed = async () => !(await nextRouteStep(bridge, token, remote))
  await transact(bridge.home, wallet, { to: factoriesOf(bridge, remote).routeFactory, data }, landed, options)
}
