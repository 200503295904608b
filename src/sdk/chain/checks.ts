// Whether a deployment's settings fit its chain.
import { type Address, getContract, type Hex, isAddressEqual, type PublicClient, parseAbi } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { forwarderAddress } from '../../protocol/forwarder.ts'
import { type Deployment, NATIVE, plainTag, type TokenConfig } from '../config/deployment.ts'
import { unlessRefused } from '../core/errors.ts'
import { AssetGuard, CommitRevealVault, ForwarderFactory, GhostERC20 } from '../generated/abis.ts'
import { hashOfBlock } from './blocks.ts'

/** Throws an error that says what is wrong. */
export interface Check {
  name: string
  run(): Promise<unknown>
}

const misconfigured = (message: string) => new GhostError('CONFIG_INVALID', message)

type HasCode = (address: Address) => Promise<boolean>

async function checkCode(hasCode: HasCode, name: string, address: Address) {
  if (!(await hasCode(address))) throw misconfigured(`There is no contract at ${name} (${address}) on this chain.`)
}

/** The node's word comes first, so that settings from before a devnet's reset still fit. */
export async function readDeployBlockHash(client: PublicClient, { chainConfig }: Deployment): Promise<Hex> {
  const { deployBlock, deployBlockHash } = chainConfig
  const found = await hashOfBlock(client, deployBlock)
  if (found) return found
  const head = await client.getBlockNumber()
  if (deployBlock > head) throw misconfigured(`deployBlock is ${deployBlock}, but the chain ends at ${head}.`)
  if (deployBlockHash) return deployBlockHash.toLowerCase() as Hex
  throw misconfigured(
    `The node has dropped block ${deployBlock}, whose hash names this deployment’s stored data. Copy that hash from a block explorer into deployment.json, as chainConfig.deployBlockHash.`,
  )
}

const VAULT_PARTS = {
  COMMITMENT_TREE_ADDRESS: 'commitmentTree',
  GHOST_REDEMPTION_VERIFIER_ADDRESS: 'verifier',
  NULLIFIER_REGISTRY_ADDRESS: 'nullifierRegistry',
  NATIVE_ASSET_HANDLER_ADDRESS: 'nativeAssetHandler',
  ASSET_GUARD_ADDRESS: 'assetGuard',
  GHOST_ERC20_FACTORY_ADDRESS: 'factory',
} as const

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

async function checkToken(client: PublicClient, hasCode: HasCode, deployment: Deployment, token: TokenConfig) {
  const { address, symbol, isNative } = token
  if (isNative !== (address === NATIVE)) throw misconfigured(`isNative of ${symbol} does not fit its address.`)
  const guard = getContract({ abi: AssetGuard, address: deployment.contractAddresses.ASSET_GUARD_ADDRESS, client })
  const [isRegistered, decimals] = isNative
    ? [true, deployment.chainConfig.nativeCurrency.decimals]
    : await Promise.all([
        unlessRefused(guard.read.isRegistered([address])),
        unlessRefused(client.readContract({ abi: GhostERC20, address, functionName: 'decimals' })),
        checkCode(hasCode, `the address of ${symbol}`, address),
      ])
  if (BigInt(token.tokenIdHash) !== plainTag(deployment, address))
    throw misconfigured(`The tokenIdHash of ${symbol} is not the one for its address.`)
  if (!isRegistered) throw misconfigured(`${symbol} was not deployed by this vault’s factory.`)
  if (decimals === undefined) throw misconfigured(`The contract of ${symbol} does not give its decimals.`)
  if (decimals !== token.decimals)
    throw misconfigured(`${symbol} has ${decimals} decimals, but the settings say ${token.decimals}.`)
}

/** Returns the checks in stages. A stage's checks are independent, and assume that the earlier stages passed. */
export function checksOf(
  client: PublicClient,
  deployment: Deployment,
  hasCode: HasCode = async (address) => !!(await client.getCode({ address })),
): Check[][] {
  const { chainConfig, contractAddresses, tokenConfigs } = deployment
  const vault = getContract({ abi: CommitRevealVault, address: contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS, client })

  async function checkChain() {
    if (Number(chainConfig.chainIdHex) !== chainConfig.chainId)
      throw misconfigured('chainIdHex is not the same number as chainId.')
  }

  async function checkPart(key: keyof typeof VAULT_PARTS) {
    const actual = await unlessRefused(vault.read[VAULT_PARTS[key]]())
    if (!actual)
      throw misconfigured(`The contract at COMMIT_REVEAL_VAULT_ADDRESS (${vault.address}) is not a Ghostlight vault.`)
    if (!isAddressEqual(actual, contractAddresses[key]))
      throw misconfigured(`${key} is ${contractAddresses[key]}, but the vault uses ${actual}.`)
  }

  async function checkBelonging([key, functionName, other]: (typeof BELONGINGS)[number]) {
    const address = contractAddresses[key]
    const abi = parseAbi([`function ${functionName}() view returns (address)` as string])
    if (
      address &&
      (await unlessRefused(client.readContract({ abi, address, functionName }))) !== contractAddresses[other]
    )
      throw misconfigured(`The contract at ${key} does not belong with the one at ${other}.`)
  }

  return [
    [{ name: 'chainConfig', run: checkChain }],
    Object.entries(contractAddresses).map(([name, address]) => ({
      name,
      run: () => checkCode(hasCode, name, address),
    })),
    [
      ...(Object.keys(VAULT_PARTS) as (keyof typeof VAULT_PARTS)[]).map((name) => ({
        name,
        run: () => checkPart(name),
      })),
      ...BELONGINGS.map((belonging) => ({ name: belonging[0], run: () => checkBelonging(belonging) })),
      {
        name: 'FORWARDER_FACTORY_ADDRESS',
        run: () => checkForwarders(client, contractAddresses.FORWARDER_FACTORY_ADDRESS),
      },
    ].filter(({ name }) => name in contractAddresses),
    Object.values(tokenConfigs).map((token) => ({
      name: `token ${token.symbol}`,
      run: () => checkToken(client, hasCode, deployment, token),
    })),
  ]
}
