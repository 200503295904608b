import { type Address, type Chain, getContract, type Hex, isAddressEqual, type PublicClient, parseAbi } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { forwarderAddress } from '../../protocol/forwarder.ts'
import { type Deployment, NATIVE, plainTag, requireContract, type TokenConfig, viemChain } from '../deployment.ts'
import { normalizeError, unlessRefused } from '../errors.ts'
import { AssetGuard, CommitRevealVault, ForwarderFactory, GhostERC20, GhostVault } from '../generated/abis.ts'
import { clientOf, failover, openNodes, type RpcOptions } from './rpc.ts'

/** The vaults for applications and for passes. */
export type SideKind = 'applications' | 'passes'

interface Vault {
  vault: Address
  tree: Address
  scope: bigint
}

/** A deployment that was checked against its chain, and one of its vaults. Plain data, so that it can go to a worker. */
export interface Network extends Vault {
  deployment: Deployment
  kind: 'tokens' | SideKind
  sides: Partial<Record<SideKind, Vault>>
  /** Tells this chain from an earlier one with the same id and addresses, such as a devnet before a reset. */
  deployBlockHash: Hex
  rpc: RpcOptions
}

/** Any chain, and a client for it. */
export interface ChainLink {
  chain: Chain
  client: PublicClient
}

export interface Connection extends ChainLink {
  network: Network
}

/** The prefix under which this network's data is stored. */
export function storagePrefix({ deployment, vault, deployBlockHash }: Network): string {
  return `${deployment.chainConfig.chainId}-${vault.toLowerCase()}-${deployBlockHash.slice(2, 18)}`
}

const misconfigured = (message: string) => new GhostError('CONFIG_INVALID', message)

async function checkCode(client: PublicClient, name: string, address: Address) {
  if (!(await client.getCode({ address })))
    throw misconfigured(`There is no contract at ${name} (${address}) on this chain.`)
}

const VAULT_PARTS = {
  COMMITMENT_TREE_ADDRESS: 'commitmentTree',
  GHOST_REDEMPTION_VERIFIER_ADDRESS: 'verifier',
  NULLIFIER_REGISTRY_ADDRESS: 'nullifierRegistry',
  NATIVE_ASSET_HANDLER_ADDRESS: 'nativeAssetHandler',
  ASSET_GUARD_ADDRESS: 'assetGuard',
  GHOST_ERC20_FACTORY_ADDRESS: 'factory',
} as const

/** Returns the vault's scope. */
async function checkVault(client: PublicClient, { contractAddresses }: Deployment): Promise<bigint> {
  const vault = getContract({ abi: CommitRevealVault, address: contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS, client })
  const scope = await vault.read.scope().catch((error) => {
    if (normalizeError(error).code === 'RPC_UNAVAILABLE') throw error
    throw misconfigured(`The contract at COMMIT_REVEAL_VAULT_ADDRESS (${vault.address}) is not a Ghostlight vault.`)
  })
  const parts = Object.keys(VAULT_PARTS) as (keyof typeof VAULT_PARTS)[]
  await Promise.all(
    parts.map(async (name) => {
      const actual = await vault.read[VAULT_PARTS[name]]()
      if (!isAddressEqual(actual, contractAddresses[name]))
        throw misconfigured(`${name} is ${contractAddresses[name]}, but the vault uses ${actual}.`)
    }),
  )
  return scope
}

const SIDE_VAULTS = { applications: 'GHOST_VAULT_ADDRESS', passes: 'PERSISTENT_KEY_VAULT_ADDRESS' } as const

/** Contracts that must belong to another: each one's key, the function that names the other, and the other's key. */
const BELONGINGS = [
  ['GHOST_VAULT_ADDRESS', 'verifier', 'GHOST_REDEMPTION_VERIFIER_ADDRESS'],
  ['PERSISTENT_KEY_VAULT_ADDRESS', 'verifier', 'GHOST_REDEMPTION_VERIFIER_ADDRESS'],
  ['ITEM_ESCROW_ADDRESS', 'vault', 'GHOST_VAULT_ADDRESS'],
  ['ACCESS_TICKETS_ADDRESS', 'vault', 'GHOST_VAULT_ADDRESS'],
  ['ACCESS_PROOF_VERIFIER_ADDRESS', 'keyVault', 'PERSISTENT_KEY_VAULT_ADDRESS'],
  ['FORWARDER_FACTORY_ADDRESS', 'vault', 'COMMIT_REVEAL_VAULT_ADDRESS'],
  ['WRAPPER_FACTORY_ADDRESS', 'vault', 'COMMIT_REVEAL_VAULT_ADDRESS'],
] as const

/** Forwarders are paid at addresses that we work out ourselves, where a mistake would lose the money. */
async function checkForwarders(client: PublicClient, address: Address | undefined) {
  if (!address) return
  const actual = await unlessRefused(
    client.readContract({ abi: ForwarderFactory, address, functionName: 'forwarderOf', args: [address] }),
  )
  if (actual !== forwarderAddress(address, address))
    throw misconfigured('The contract at FORWARDER_FACTORY_ADDRESS is not a forwarder factory.')
}

async function checkSides(client: PublicClient, { contractAddresses }: Deployment): Promise<Network['sides']> {
  const belongings = BELONGINGS.map(async ([key, functionName, other]) => {
    const address = contractAddresses[key]
    const abi = parseAbi([`function ${functionName}() view returns (address)` as string])
    if (
      address &&
      (await unlessRefused(client.readContract({ abi, address, functionName }))) !== contractAddresses[other]
    )
      throw misconfigured(`The contract at ${key} does not belong with the one at ${other}.`)
  })
  await Promise.all([...belongings, checkForwarders(client, contractAddresses.FORWARDER_FACTORY_ADDRESS)])
  const sides = Object.entries(SIDE_VAULTS).map(async ([kind, key]) => {
    const vault = contractAddresses[key]
    if (!vault) return []
    const { read } = getContract({ abi: GhostVault, address: vault, client })
    const [tree, scope] = await Promise.all([read.commitmentTree(), read.scope()])
    return [[kind, { vault, tree, scope }] as const]
  })
  return Object.fromEntries((await Promise.all(sides)).flat())
}

/** The same connection, turned to another of the deployment's vaults. */
export function sideConnection(connection: Connection, kind: SideKind): Connection {
  const { network } = connection
  requireContract(network.deployment, SIDE_VAULTS[kind])
  return { ...connection, network: { ...network, ...network.sides[kind], kind } }
}

async function checkToken(client: PublicClient, deployment: Deployment, token: TokenConfig) {
  const { address, symbol } = token
  if (token.isNative !== (address === NATIVE)) throw misconfigured(`isNative of ${symbol} does not fit its address.`)
  if (!token.isNative) await checkCode(client, `the address of ${symbol}`, address)
  if (BigInt(token.tokenIdHash) !== plainTag(deployment, address))
    throw misconfigured(`The tokenIdHash of ${symbol} is not the one for its address.`)
  const guard = getContract({ abi: AssetGuard, address: deployment.contractAddresses.ASSET_GUARD_ADDRESS, client })
  if (!token.isNative && !(await guard.read.isRegistered([address])))
    throw misconfigured(`${symbol} was not deployed by this vault’s factory.`)
  const decimals = token.isNative
    ? deployment.chainConfig.nativeCurrency.decimals
    : await client.readContract({ abi: GhostERC20, address, functionName: 'decimals' })
  if (decimals !== token.decimals)
    throw misconfigured(`${symbol} has ${decimals} decimals, but the settings say ${token.decimals}.`)
}

/** Checks a deployment against its chain, and names the first thing that does not fit. */
export async function connect(deployment: Deployment, rpc: RpcOptions = {}): Promise<Connection> {
  const { chainConfig, contractAddresses, tokenConfigs } = deployment
  const client = clientOf(failover(openNodes(deployment, rpc)))
  try {
    const head = await client.getBlockNumber()
    if (Number(chainConfig.chainIdHex) !== chainConfig.chainId)
      throw misconfigured('chainIdHex is not the same number as chainId.')
    await Promise.all(Object.entries(contractAddresses).map(([name, address]) => checkCode(client, name, address)))
    const [scope, sides] = await Promise.all([checkVault(client, deployment), checkSides(client, deployment)])
    await Promise.all(Object.values(tokenConfigs).map((token) => checkToken(client, deployment, token)))
    if (chainConfig.deployBlock > head)
      throw misconfigured(`deployBlock is ${chainConfig.deployBlock}, but the chain ends at ${head}.`)
    const { hash } = await client.getBlock({ blockNumber: BigInt(chainConfig.deployBlock) })
    const { COMMIT_REVEAL_VAULT_ADDRESS: vault, COMMITMENT_TREE_ADDRESS: tree } = contractAddresses
    const network: Network = { deployment, kind: 'tokens', vault, tree, scope, sides, deployBlockHash: hash, rpc }
    return { network, chain: viemChain(deployment), client }
  } catch (error) {
    const failure = normalizeError(error, chainConfig.chainId)
    if (failure.code !== 'RPC_UNAVAILABLE') throw failure
    const hosts = chainConfig.rpcUrls.map((url) => new URL(url).host).join(', ')
    throw new GhostError(
      failure.code,
      `No RPC node answers (tried ${hosts}). Check your connection, then try again.`,
      failure,
    )
  }
}
