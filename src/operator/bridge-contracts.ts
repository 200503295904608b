// The transactions that set up a route, for `bridge deploy` and for the devnet.
import {
  type Address,
  concatHex,
  encodeAbiParameters,
  encodeFunctionData,
  getAddress,
  getContract,
  type Hex,
  keccak256,
  type PublicClient,
  parseAbi,
  parseAbiParameters,
  zeroAddress,
} from 'viem'
import { GhostError } from '../protocol/error.ts'
import { DELIVERY_GAS } from '../sdk/contracts/bridge/delivery-gas.ts'
import { ROUTER, toWord } from '../sdk/contracts/bridge/hyperlane.ts'
import { GhostERC20 } from '../sdk/generated/abis.ts'
import { HypGhostERC20Synthetic, MirrorFactory, RouteFactory } from '../sdk/generated/bytecode.ts'
import { HypERC20, HypERC20Collateral } from '../sdk/generated/hyperlane.ts'
import type { Sender } from './deploy-contracts.ts'

/** A chain with Hyperlane, and the account that deploys on it. Both senders throw if their transaction fails. */
export interface RouteChain {
  client: PublicClient
  domain: number
  mailbox: Address
  deployer: Address
  /** For a step that happens once. */
  send: Sender
  /** For a setting, which a later run may change again. */
  adjust: Sender
}

/** What is left out stays as it is. A new router has `DELIVERY_GAS` and the mailbox's default module. */
export interface RouterSettings {
  /** For each message that this router sends. */
  gas?: bigint
  /** The security module for each message that it receives. */
  module?: Address
}

const INITIALIZE = parseAbi(['function initialize(address hook, address ism, address owner)'])

export const encodeArguments = (types: string, ...values: unknown[]) =>
  encodeAbiParameters(parseAbiParameters(types), values)

async function create({ send }: RouteChain, name: string, code: string, args: Hex) {
  const { contractAddress } = await send({ data: concatHex([code as Hex, args]) }, `Deploying ${name}`)
  return getAddress(contractAddress as Address)
}

/** Locks `asset`. Anyone could initialize it first, but then the second step fails and the router is never used. */
export async function deployCollateralRouter(chain: RouteChain, asset: Address) {
  const args = encodeArguments('address, uint256, uint256, address', asset, 1n, 1n, chain.mailbox)
  const router = await create(chain, 'HypERC20Collateral', HypERC20Collateral, args)
  const data = encodeFunctionData({ abi: INITIALIZE, args: [zeroAddress, zeroAddress, chain.deployer] })
  await chain.send({ to: router, data }, 'Initializing the router')
  return router
}

/** Mints and burns `token`, which the deployer must own. */
export async function deploySyntheticRouter(chain: RouteChain, token: Address) {
  const args = encodeArguments('address, address', token, chain.mailbox)
  const router = await create(chain, 'HypGhostERC20Synthetic', HypGhostERC20Synthetic, args)
  const data = encodeFunctionData({ abi: GhostERC20, functionName: 'setMinter', args: [router, true] })
  await chain.send({ to: token, data }, 'Letting the router mint')
  return router
}

/** The calls that the router still needs before it has these settings. */
export async function missingSettings(
  { client }: RouteChain,
  to: Address,
  domain: number,
  { gas, module }: RouterSettings,
) {
  const { read } = getContract({ abi: ROUTER, address: to, client })
  const [gasNow, moduleNow] = await Promise.all([read.destinationGas([domain]), read.interchainSecurityModule()])
  const wanted = gas ?? (gasNow || DELIVERY_GAS)
  const calls = new Map<string, { to: Address; data: Hex }>()
  if (wanted !== gasNow) {
    const data = encodeFunctionData({ abi: ROUTER, functionName: 'setDestinationGas', args: [domain, wanted] })
    calls.set(`the gas for a delivery to ${wanted}`, { to, data })
  }
  if (module && module !== moduleNow) {
    const data = encodeFunctionData({ abi: ROUTER, functionName: 'setInterchainSecurityModule', args: [module] })
    calls.set(`the security module to ${module}`, { to, data })
  }
  return calls
}

/** Tells a router of its peer on the other chain, and gives it its settings. */
export async function connectRouter(
  chain: RouteChain,
  router: Address,
  peer: { domain: number; router: Address },
  settings: RouterSettings = {},
) {
  const args = [peer.domain, toWord(peer.router)] as const
  const data = encodeFunctionData({ abi: ROUTER, functionName: 'enrollRemoteRouter', args })
  await chain.send({ to: router, data }, 'Enrolling the other router')
  const owner = await chain.client.readContract({ abi: ROUTER, address: router, functionName: 'owner' })
  for (const [what, call] of await missingSettings(chain, router, peer.domain, settings)) {
    if (owner === zeroAddress)
      throw new GhostError('CONFIG_INVALID', `The router ${router} has no owner any more, so nobody can set ${what}.`)
    await chain.adjust(call, `Setting ${what}`)
  }
}

/** On the ghost tokens' chain. With a mirror factory on another, it lets issuers open routes. */
export function deployRouteFactory(chain: RouteChain, assetGuard: Address) {
  const codeHash = keccak256(HypERC20Collateral as Hex)
  const args = encodeArguments('address, bytes32, address', chain.mailbox, codeHash, assetGuard)
  return create(chain, 'RouteFactory', RouteFactory, args)
}

export function deployMirrorFactory(chain: RouteChain, homeDomain: number) {
  const args = encodeArguments('address, bytes32, uint32', chain.mailbox, keccak256(HypERC20 as Hex), homeDomain)
  return create(chain, 'MirrorFactory', MirrorFactory, args)
}
