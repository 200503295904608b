import {
  type Address,
  concatHex,
  encodeAbiParameters,
  encodeFunctionData,
  erc20Abi,
  getContract,
  getCreate2Address,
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
import { chooseGas, GAS_CHOICES, type RouteGas } from './delivery-gas.ts'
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

/** `customGas` is the return gas, unless that is the factory's default. */
function mirrorKey(router: Address, { name, symbol, decimals }: TokenDetails, customGas?: bigint) {
  const types = parseAbiParameters('address, string, string, uint8')
  const key = keccak256(encodeAbiParameters(types, [router, name, symbol, decimals]))
  return customGas ? keccak256(concatHex([key, numberToHex(customGas, { size: 32 })])) : key
}

/** Wherever the mirror factory can put a mirror for this home router, with the default gas first. No node is asked. */
export async function mirrorAddresses(
  { mirrorFactory: from, mailbox }: Pick<Side, 'mirrorFactory' | 'mailbox'>,
  router: Address,
  details: TokenDetails,
): Promise<Address[]> {
  if (!from) return []
  const code = routerCode((await hyperlaneCode()).HypERC20, numberToHex(details.decimals, { size: 1 }), mailbox)
  const bytecodeHash = keccak256(code)
  return [undefined, ...GAS_CHOICES].map((gas) =>
    getCreate2Address({ from, salt: mirrorKey(router, details, gas), bytecodeHash }),
  )
}

/** What makes the token's mirror on `remote`, and a way to find the one with a given return gas. */
async function mirrorsOf(bridge: Bridge, token: Address, remote: Side) {
  const { home } = bridge
  const { routeFactory, mirrorFactory } = factoriesOf(bridge, remote)
  const { read } = getContract({ abi: erc20Abi, address: token, client: home.client })
  const [name, symbol, decimals] = await onSide(home, () => Promise.all([read.name(), read.symbol(), read.decimals()]))
  const bytecode = routerCode((await hyperlaneCode()).HypERC20Collateral, token, home.mailbox)
  const router = getCreate2Address({ from: routeFactory, salt: numberToHex(remote.domain, { size: 32 }), bytecode })
  async function find(customGas?: bigint) {
    const args = [mirrorKey(router, { name, symbol, decimals }, customGas)] as const
    const mirror = await onSide(remote, () =>
      remote.client.readContract({ abi: MirrorFactory, address: mirrorFactory, functionName: 'mirrorOf', args }),
    )
    return mirror === zeroAddress ? undefined : mirror
  }
  return { args: [router, name, symbol, decimals] as const, find }
}

/** Whether the mirror factory made `mirror` for this token. `gas` is what the mirror says that it pays for. */
export async function isTrueMirror(bridge: Bridge, token: Address, remote: Side, mirror: Address, gas?: bigint) {
  const { find } = await mirrorsOf(bridge, token, remote)
  return (await find()) === mirror || (await find(gas)) === mirror
}

/** The gas that a new route to `remote` would have. It throws if a factory cannot set what is asked. */
export async function chooseRouteGas(bridge: Bridge, remote: Side, { deliveryGas, returnGas }: RouteGas = {}) {
  const { routeFactory, mirrorFactory } = factoriesOf(bridge, remote)
  const [out, back] = await Promise.all([
    chooseGas(bridge.home, routeFactory, deliveryGas),
    chooseGas(remote, mirrorFactory, returnGas),
  ])
  return { out, back }
}

async function isOpen(bridge: Bridge, token: Address, remote: Side) {
  const { home } = bridge
  const { routeFactory: address } = factoriesOf(bridge, remote)
  const router = await onSide(home, () =>
    home.client.readContract({ abi: RouteFactory, address, functionName: 'routerOf', args: [token, remote.domain] }),
  )
  return router !== zeroAddress
}

/** What is left to do, read from the two chains. */
export async function nextRouteStep(
  bridge: Bridge,
  token: Address,
  remote: Side,
  gas: RouteGas = {},
): Promise<'mirror' | 'open' | undefined> {
  if (await isOpen(bridge, token, remote)) return undefined
  const [{ back }, { find }] = await Promise.all([
    chooseRouteGas(bridge, remote, gas),
    mirrorsOf(bridge, token, remote),
  ])
  return (await find(back.custom)) ? 'open' : 'mirror'
}

/** The first step, with a wallet on the remote chain. */
export async function deployMirror(
  bridge: Bridge,
  token: Address,
  remote: Side,
  wallet: Wallet,
  options: FollowOptions & RouteGas = {},
) {
  const { custom } = (await chooseRouteGas(bridge, remote, options)).back
  const { args: details, find } = await mirrorsOf(bridge, token, remote)
  const args = [...details, (await hyperlaneCode()).HypERC20 as Hex] as const
  const data = custom
    ? encodeFunctionData({ abi: MirrorFactory, functionName: 'deployMirrorWithGas', args: [...args, custom] })
    : encodeFunctionData({ abi: MirrorFactory, functionName: 'deployMirror', args })
  const landed = async () => !!(await find(custom))
  await transact(remote, wallet, { to: factoriesOf(bridge, remote).mirrorFactory, data }, landed, options)
}

/** The second step, with the token's owner on the home chain. It cannot be undone. */
export async function openRoute(
  bridge: Bridge,
  token: Address,
  remote: Side,
  wallet: Wallet,
  options: FollowOptions & RouteGas = {},
) {
  const landed = () => isOpen(bridge, token, remote)
  if (await landed()) return
  const { out, back } = await chooseRouteGas(bridge, remote, options)
  const mirror = await (await mirrorsOf(bridge, token, remote)).find(back.custom)
  if (!mirror) throw new GhostError('INVALID_INPUT', 'Deploy the mirror first.')
  const args = [token, remote.domain, mirror, (await hyperlaneCode()).HypERC20Collateral as Hex] as const
  const data = out.custom
    ? encodeFunctionData({ abi: RouteFactory, functionName: 'openRouteWithGas', args: [...args, out.custom] })
    : encodeFunctionData({ abi: RouteFactory, functionName: 'openRoute', args })
  await transact(bridge.home, wallet, { to: factoriesOf(bridge, remote).routeFactory, data }, landed, options)
}
