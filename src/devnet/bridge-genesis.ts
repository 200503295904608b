import { type Address, encodeFunctionData, erc20Abi, parseAbi, parseEther } from 'viem'
import {
  connectRouter,
  deployCollateralRouter,
  deployMirrorFactory,
  deployRouteFactory,
  deploySyntheticRouter,
  encodeArguments as encode,
  type RouteChain,
} from '../operator/bridge-contracts.ts'
import type { BridgeConfig } from '../sdk/config/bridge.ts'
import { DEVNET_CHAIN_ID, type Deployment, type TokenConfig } from '../sdk/config/deployment.ts'
import { CommitRevealVault } from '../sdk/generated/abis.ts'
import * as hyperlane from '../sdk/generated/hyperlane.ts'
import { validator } from './courier.ts'
import { DemoAsset } from './generated/bytecode.ts'
import type { Operator } from './operator.ts'

export const REMOTE_CHAIN_ID = 5447

const BRIDGE_FEE = parseEther('0.001')
const LATE_AFTER_SECONDS = 10

const SET_UP = parseAbi([
  'function deploy(address[] validators, uint8 threshold) returns (address)',
  'function getAddress(address[] validators, uint8 threshold) view returns (address)',
  'function initialize(address owner, address defaultIsm, address defaultHook, address requiredHook)',
])

export const deployDemoAsset = (operator: Operator, name: string, symbol: string, decimals: number) =>
  operator.deploy(DemoAsset, encode('string, string, uint8', name, symbol, decimals))

/** Deploys a mailbox that trusts one validator, charges a flat fee, and adds every message to its Merkle tree. */
async function deployMailbox({ client, wallet, deploy, transact }: Operator, domain: number) {
  const owner = wallet.account.address
  const mailbox = await deploy(hyperlane.Mailbox, encode('uint32', domain))
  const modules = await deploy(hyperlane.StaticMessageIdMultisigIsmFactory)
  const set = [[validator.address], 1] as const
  await transact({ to: modules, data: encodeFunctionData({ abi: SET_UP, functionName: 'deploy', args: set }) })
  const ism = await client.readContract({ abi: SET_UP, address: modules, functionName: 'getAddress', args: set })
  const merkleTreeHook = await deploy(hyperlane.MerkleTreeHook, encode('address', mailbox))
  const fee = await deploy(
    hyperlane.ProtocolFee,
    encode('uint256, uint256, address, address', parseEther('1'), BRIDGE_FEE, owner, owner),
  )
  await transact({
    to: mailbox,
    data: encodeFunctionData({ abi: SET_UP, functionName: 'initialize', args: [owner, ism, fee, merkleTreeHook] }),
  })
  return { mailbox, merkleTreeHook }
}

type End = RouteChain & { operator: Operator }

function endOf(operator: Operator, domain: number, mailbox: Address): End {
  const { client, wallet, transact } = operator
  return { operator, client, domain, mailbox, deployer: wallet.account.address, send: transact, adjust: transact }
}

/** Opens a route for a demo token, with enough collateral for the token's existing supply. */
async function deployRoute(home: End, remote: End, vault: Address, { address, name, symbol, decimals }: TokenConfig) {
  async function deployCollateral() {
    const token = await deployDemoAsset(remote.operator, name.replace(/^Ghost /, ''), symbol.slice(1), decimals)
    return { token, router: await deployCollateralRouter(remote, token) }
  }
  const { client } = home
  const [far, synthetic, supply, outstanding] = await Promise.all([
    deployCollateral(),
    deploySyntheticRouter(home, address),
    client.readContract({ abi: erc20Abi, address, functionName: 'totalSupply' }),
    client.readContract({ abi: CommitRevealVault, address: vault, functionName: 'outstanding', args: [address] }),
  ])
  await Promise.all([
    connectRouter(remote, far.router, { domain: home.domain, router: synthetic }),
    remote.operator.mintAsset(far.token, [far.router], supply + outstanding),
    connectRouter(home, synthetic, { domain: remote.domain, router: far.router }),
  ])
  return { specterToken: address, syntheticToken: synthetic, remotes: { [REMOTE_CHAIN_ID]: far } }
}

/** Deploys Hyperlane on both chains, and a route for each demo token. The URLs are the caller's to fill in. */
export async function deployBridge(
  homeOperator: Operator,
  remoteOperator: Operator,
  { contractAddresses, tokenConfigs }: Deployment,
): Promise<BridgeConfig> {
  const [here, there] = await Promise.all([
    deployMailbox(homeOperator, DEVNET_CHAIN_ID),
    deployMailbox(remoteOperator, REMOTE_CHAIN_ID),
  ])
  const ends = [
    endOf(homeOperator, DEVNET_CHAIN_ID, here.mailbox),
    endOf(remoteOperator, REMOTE_CHAIN_ID, there.mailbox),
  ] as const
  const [routeFactory, mirrorFactory] = await Promise.all([
    deployRouteFactory(ends[0], contractAddresses.ASSET_GUARD_ADDRESS),
    deployMirrorFactory(ends[1], DEVNET_CHAIN_ID),
  ])
  const warpRoutes: BridgeConfig['hyperlane']['warpRoutes'] = {}
  for (const token of Object.values(tokenConfigs)) {
    if (await homeOperator.owns(token))
      warpRoutes[token.symbol] = await deployRoute(...ends, contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS, token)
  }
  const nativeCurrency = { name: 'Ether', symbol: 'ETH', decimals: 18 }
  const remote = {
    chainId: REMOTE_CHAIN_ID,
    name: 'Remote Devnet',
    rpcUrl: '',
    nativeCurrency,
    ...there,
    mirrorFactory,
  }
  return {
    hyperlane: {
      specterDomainId: DEVNET_CHAIN_ID,
      ...here,
      routeFactory,
      expectedSeconds: LATE_AFTER_SECONDS,
      warpRoutes,
      remoteDomains: { [REMOTE_CHAIN_ID]: remote },
    },
  }
}
