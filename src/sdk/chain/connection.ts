import { type Address, type Chain, getContract, type Hex, type PublicClient } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { type Deployment, requireContract, viemChain } from '../config/deployment.ts'
import { normalizeError, unlessRefused } from '../core/errors.ts'
import { GhostVault } from '../generated/abis.ts'
import { checksOf, readDeployBlockHash } from './checks.ts'
import { batchingCalls, hasMulticall } from './multicall.ts'
import type { ProposalBook } from './proposal-record.ts'
import { clientOf, failover, openNodes, type RpcOptions, type RpcRequest } from './rpc.ts'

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
  /** Whether the chain has Multicall3. */
  hasMulticall?: boolean
  rpc: RpcOptions
}

/** Any chain, and a client for it. */
export interface ChainLink {
  chain: Chain
  client: PublicClient
  /** What contract wallets were asked to send. A service has none. */
  proposals?: ProposalBook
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
  const { contractAddresses } = deployment
  const appVaults = Object.entries(APP_VAULTS).map(async ([kind, key]) => {
    const address = contractAddresses[key]
    return address ? [[kind, await readVault(client, address)] as const] : []
  })
  const [main, deployBlockHash, ...others] = await Promise.all([
    readVault(client, contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS),
    readDeployBlockHash(client, deployment),
    ...appVaults,
  ])
  const network: Network = {
    deployment,
    kind: 'tokens',
    ...main,
    appVaults: Object.fromEntries(others.flat()),
    deployBlockHash,
    rpc,
  }
  return { network, chain: viemChain(deployment), client }
}

/** The same connection, which joins the reads of our own contracts that are asked for together. */
export const batching = (connection: Connection): Connection =>
  connection.network.hasMulticall
    ? { ...connection, client: clientOf(batchingCalls(connection.client.request as RpcRequest)) }
    : connection

/** Makes all checks in one request. It fails without saying which check failed first. */
async function connectAtOnce(request: RpcRequest, deployment: Deployment, rpc: RpcOptions): Promise<Network> {
  const client = clientOf(batchingCalls(request))
  // Multicall3 cannot read code. But our contracts refuse an unknown function, and an empty address accepts it.
  const hasCode = async (to: Address) =>
    (await unlessRefused(client.request({ method: 'eth_call', params: [{ to, data: '0xffffffff' }, 'latest'] }))) !==
    '0x'
  const checks = checksOf(client, deployment, hasCode).flat()
  const [{ network }] = await Promise.all([
    connectUnchecked(client, deployment, rpc),
    ...checks.map(({ run }) => run()),
  ])
  return { ...network, hasMulticall: true }
}

/** Checks a deployment against its chain, and names the first thing that does not fit. */
export async function connect(deployment: Deployment, rpc: RpcOptions = {}): Promise<Connection> {
  const { chainConfig } = deployment
  const request = failover(openNodes(deployment, rpc))
  const client = clientOf(request)
  try {
    const network = (await hasMulticall(request)) && (await connectAtOnce(request, deployment, rpc).catch(() => {}))
    if (network) return { network, chain: viemChain(deployment), client }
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
