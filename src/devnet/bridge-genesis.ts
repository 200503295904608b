import {
  type Address,
  encodeAbiParameters,
  encodeFunctionData,
  erc20Abi,
  type Hex,
  keccak256,
  parseAbi,
  parseAbiParameters,
  parseEther,
  zeroAddress,
} from 'viem'
import type { BridgeConfig } from '../sdk/config/bridge.ts'
import { DEVNET_CHAIN_ID, type Deployment, type TokenConfig } from '../sdk/config/deployment.ts'
import { ROUTER, toWord } from '../sdk/contracts/bridge/hyperlane.ts'
import { CommitRevealVault, GhostERC20 } from '../sdk/generated/abis.ts'
import { HypGhostERC20Synthetic, MirrorFactory, RouteFactory } from '../sdk/generated/bytecode.ts'
import * as hyperlane from '../sdk/generated/hyperlane.ts'
import { validator } from './courier.ts'
import { DemoAsset } from './generated/bytecode.ts'
import type { Operator } from './operator.ts'

export const REMOTE_CHAIN_ID = 5447

const BRIDGE_FEE = parseEther('0.001')
const DELIVERY_GAS = 150_000n
const LATE_AFTER_SECONDS = 10

const SET_UP = parseAbi([
  'function deploy(address[] validators, uint8 threshold) returns (address)',
  'function getAddress(address[] validators, uint8 threshold) view returns (address)',
  'function initialize(address owner, address defaultIsm, address defaultHook, address requiredHook)',
  'function initialize(address hook, address ism, address owner)',
])

const encode = (types: string, ...values: unknown[]) => encodeAbiParameters(parseAbiParameters(types), values)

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

async function enroll({ transact }: Operator, router: Address, domain: number, peer: Address) {
  await transact({
    to: router,
    data: encodeFunctionData({ abi: ROUTER, functionName: 'enrollRemoteRouter', args: [domain, toWord(peer)] }),
  })
  await transact({
    to: router,
    data: encodeFunctionData({ abi: ROUTER, functionName: 'setDestinationGas', args: [domain, DELIVERY_GAS] }),
  })
}

interface End {
  operator: Operator
  mailbox: Address
}

/** Opens a route for a demo token, with enough collateral for the token's existing supply. */
async function deployRoute(home: End, remote: End, vault: Address, { address, name, symbol, decimals }: TokenConfig) {
  async function deployCollateral({ operator, mailbox }: End) {
    const token = await deployDemoAsset(operator, name.replace(/^Ghost /, ''), symbol.slice(1), decimals)
    const router = await operator.deploy(
      hyperlane.HypERC20Collateral,
      encode('address, uint256, uint256, address', token, 1n, 1n, mailbox),
    )
    const args = [zeroAddress, zeroAddress, operator.wallet.account.address] as const
    await operator.transact({ to: router, data: encodeFunctionData({ abi: SET_UP, functionName: 'initialize', args }) })
    return { token, router }
  }
  const { client, deploy, transact } = home.operator
  const [far, synthetic, supply, outstanding] = await Promise.all([
    deployCollateral(remote),
    deploy(HypGhostERC20Synthetic, encode('address, address', address, home.mailbox)),
    client.readContract({ abi: erc20Abi, address, functionName: 'totalSupply' }),
    client.readContract({ abi: CommitRevealVault, address: vault, functionName: 'outstanding', args: [address] }),
  ])
  await Promise.all([
    enroll(remote.operator, far.router, DEVNET_CHAIN_ID, synthetic),
    remote.operator.mintAsset(far.token, [far.router], supply + outstanding),
    enroll(home.operator, synthetic, REMOTE_CHAIN_ID, far.router),
    transact({
      to: address,
      data: encodeFunctionData({ abi: GhostERC20, functionName: 'setMinter', args: [synthetic, true] }),
    }),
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
  const [routeFactory, mirrorFactory] = await Promise.all([
    homeOperator.deploy(
      RouteFactory,
      encode(
        'address, bytes32, address',
        here.mailbox,
        keccak256(hyperlane.HypERC20Collateral as Hex),
        contractAddresses.ASSET_GUARD_ADDRESS,
      ),
    ),
    remoteOperator.deploy(
      MirrorFactory,
      encode('address, bytes32, uint32', there.mailbox, keccak256(hyperlane.HypERC20 as Hex), DEVNET_CHAIN_ID),
    ),
  ])
  const ends = [
    { ...here, operator: homeOperator },
    { ...there, operator: remoteOperator },
  ] as const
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
