import { type Address, type Chain, getContract, type Hex, type PublicClient } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { type Deployment, requireContract, viemChain } from '../config/deployment.ts'
import { normalizeError } from '../core/errors.ts'
import { GhostVault } from '../generated/abis.ts'
import { checksOf } from './checks.ts'
import { clientOf, failover, openNodes, type RpcOptions } from './rpc.ts'

/** The vaults for applications and for passes. */
export type AppVaultKind = 'applications' | 'passes'

interface Vault {
  vault: Address
  tree: Address
  scope: bigint
}

/** A deployment that was checked against its chain, and one of its vaults. Plain data, so that it can go to a worker. */
export interface Network extends Vault {
  deployment: Deployment
  kind: 'tokens' | AppVaultKind
  appVaults: Partial<Record<AppVaultKind, Vault>>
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

const APP_VAULTS = { applications: 'GHOST_VAULT_ADDRESS', passes: 'PERSISTENT_KEY_VAULT_ADDRESS' } as const

/** Returns the same connection for another of the deployment's vaults. */
export function vaultConnection(connection: Connection, kind: AppVaultKind): Connection {
  const { network } = connection
  requireContract(network.deployment, APP_VAULTS[kind])
  return { ...connection, network: { ...network, ...network.appVaults[kind], kind } }
}

async function readVault(client: PublicClient, vault: Address): Promise<Vault> {
  const { read } = getContract({ abi: GhostVault, address: vault, client })
  const [tree, scope] = await Promise.all([read.commitmentTree(), read.scope()])
  return { vault, tree, scope }
}

/** A connection to a deployment that may not fit its chain. */
export async function connectUnchecked(
  client: PublicClient,
  deployment: Deployment,
  rpc: RpcOptions = {},
): Promise<Connection> {
  const { chainConfig, contractAddresses } = deployment
  const appVaults = Object.entries(APP_VAULTS).map(async ([kind, key]) => {
    const address = contractAddresses[key]
    return address ? [[kind, await readVault(client, address)] as const] : []
  })
  const [main, { hash }, ...others] = await Promise.all([
    readVault(client, contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS),
    client.getBlock({ blockNumber: BigInt(chainConfig.deployBlock) }),
    ...appVaults,
  ])
  const network: Network = {
    deployment,
    kind: 'tokens',
    ...main,
    appVaults: Object.fromEntries(others.flat()),
    deployBlockHash: hash,
    rpc,
  }
  return { network, chain: viemChain(deployment), client }
}

/** Checks a deployment against its chain, and names the first thing that does not fit. */
export async function connect(deployment: Deployment, rpc: RpcOptions = {}): Promise<Connection> {
  const { chainConfig } = deployment
  const client = clientOf(failover(openNodes(deployment, rpc)))
  try {
    for (const stage of checksOf(client, deployment)) await Promise.all(stage.map(({ run }) => run()))
    return await connectUnchecked(client, deployment, rpc)
  } catch (error) {
    const failure = normalizeError(error, chainConfig.chainId)
    if (failure.code !== 'RPC_UNAVAILABLE' || rpc.request) throw failure
    const hosts = chainConfig.rpcUrls.map((url) => new URL(url).host).join(', ')
    throw new GhostError(
      failure.code,
      `No RPC node answers (tried ${hosts}). Check your connection, then try again.`,
      failure,
    )
  }
}
