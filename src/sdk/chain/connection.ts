import { type Address, type Chain, getContract, type Hex, isAddressEqual, type PublicClient } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { type Deployment, NATIVE, plainTag, type TokenConfig, viemChain } from '../deployment.ts'
import { normalizeError } from '../errors.ts'
import { AssetGuard, CommitRevealVault, GhostERC20 } from '../generated/abis.ts'
import { clientOf, failover, openNodes, type RpcOptions } from './rpc.ts'

/** A deployment that was checked against its chain. Plain data, so that it can go to a worker. */
export interface Network {
  deployment: Deployment
  vault: Address
  scope: bigint
  /** Tells this chain from an earlier one with the same id and addresses, such as a devnet before a reset. */
  deployBlockHash: Hex
  rpc: RpcOptions
}

export interface Connection {
  network: Network
  chain: Chain
  client: PublicClient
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
    const scope = await checkVault(client, deployment)
    await Promise.all(Object.values(tokenConfigs).map((token) => checkToken(client, deployment, token)))
    if (chainConfig.deployBlock > head)
      throw misconfigured(`deployBlock is ${chainConfig.deployBlock}, but the chain ends at ${head}.`)
    const { hash } = await client.getBlock({ blockNumber: BigInt(chainConfig.deployBlock) })
    const vault = contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS
    return { network: { deployment, vault, scope, deployBlockHash: hash, rpc }, chain: viemChain(deployment), client }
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
