// Whether a deployment's settings fit its chain.
import { type Address, getContract, isAddressEqual, type PublicClient, parseAbi } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { forwarderAddress } from '../../protocol/forwarder.ts'
import { type Deployment, NATIVE, plainTag, type TokenConfig } from '../config/deployment.ts'
import { unlessRefused } from '../core/errors.ts'
import { AssetGuard, CommitRevealVault, ForwarderFactory, GhostERC20 } from '../generated/abis.ts'

/** Throws an error that says what is wrong. */
export interface Check {
  name: string
  run(): Promise<unknown>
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

/** Returns the checks in stages. A stage's checks are independent, and assume that the earlier stages passed. */
export function checksOf(client: PublicClient, deployment: Deployment): Check[][] {
  const { chainConfig, contractAddresses, tokenConfigs } = deployment
  const vault = getContract({ abi: CommitRevealVault, address: contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS, client })

  async function checkChain() {
    const head = await client.getBlockNumber()
    if (Number(chainConfig.chainIdHex) !== chainConfig.chainId)
      throw misconfigured('chainIdHex is not the same number as chainId.')
    if (chainConfig.deployBlock > head)
      throw misconfigured(`deployBlock is ${chainConfig.deployBlock}, but the chain ends at ${head}.`)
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
    Object.entries(contractAddresses).map(([name, address]) => ({ name, run: () => checkCode(client, name, address) })),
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
      run: () => checkToken(client, deployment, token),
    })),
  ]
}
