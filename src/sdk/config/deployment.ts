import { type Address, type Chain, isAddressEqual, zeroAddress } from 'viem'
import * as z from 'zod/mini'
import { wordHex } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { labelTagOf } from '../../protocol/label.ts'
import { policyTagOf, tokenIdHashOf } from '../../protocol/note.ts'
import type { TokenDetails } from '../../protocol/salt.ts'
import type { TagSource } from '../../protocol/tag.ts'
import { download } from '../core/fetch.ts'
import { addressSchema, currencySchema, hashSchema, httpUrlSchema, integerSchema } from '../core/schemas.ts'
import { parseJsonFile } from '../core/text.ts'
import { bridgeConfigSchema } from './bridge.ts'

export const DEVNET_CHAIN_ID = 5446

/** How the SDK names the native coin, everywhere. */
export const NATIVE: Address = zeroAddress

const tokenConfigSchema = z.object({
  address: addressSchema,
  ...currencySchema.shape,
  isNative: z.boolean(),
  tokenIdHash: integerSchema,
})

export const RELAYER_ENDPOINTS = {
  merkleProof: '/api/merkle-proof',
  submitReveal: '/api/submit-reveal',
  treeStatus: '/api/tree-status',
  indexer: '/api/indexer',
  health: '/api/health',
}
export const SERVICE_TIMEOUT = 30_000

const path = z.string().check(z.startsWith('/'))

const relayerConfigSchema = z.object({
  baseUrl: z.optional(httpUrlSchema),
  registryUrl: z.optional(httpUrlSchema),
  endpoints: z._default(
    z.object({ merkleProof: path, submitReveal: path, treeStatus: path, indexer: path, health: path }),
    RELAYER_ENDPOINTS,
  ),
  timeout: z._default(z.int().check(z.positive()), SERVICE_TIMEOUT),
})

const deploymentSchema = z.object({
  version: z._default(z.literal(1), 1),
  chainConfig: z.object({
    chainId: z.int().check(z.positive()),
    chainIdHex: z.string(),
    chainName: z.string(),
    nativeCurrency: currencySchema,
    rpcUrls: z.array(httpUrlSchema).check(z.minLength(1)),
    blockExplorerUrls: z.array(httpUrlSchema),
    deployBlock: z.int().check(z.gte(0)),
    /** For nodes that have dropped that block. */
    deployBlockHash: z.optional(hashSchema),
    /** How many blocks must follow a transfer before it counts as settled. By default the chain's `safe` block decides. */
    confirmations: z.optional(z.int().check(z.gte(0))),
  }),
  contractAddresses: z.object({
    COMMIT_REVEAL_VAULT_ADDRESS: addressSchema,
    COMMITMENT_TREE_ADDRESS: addressSchema,
    GHOST_REDEMPTION_VERIFIER_ADDRESS: addressSchema,
    NULLIFIER_REGISTRY_ADDRESS: addressSchema,
    NATIVE_ASSET_HANDLER_ADDRESS: addressSchema,
    ASSET_GUARD_ADDRESS: addressSchema,
    GHOST_ERC20_FACTORY_ADDRESS: addressSchema,
    POSEIDON_T3_ADDRESS: addressSchema,
    // A deployment can do without each of these, and then lacks its feature.
    POSEIDON_T4_ADDRESS: z.optional(addressSchema),
    SPEND_MANY_VERIFIER_ADDRESS: z.optional(addressSchema),
    POLICY_REGISTRY_ADDRESS: z.optional(addressSchema),
    TIMELOCK_EXPIRY_ADDRESS: z.optional(addressSchema),
    DESTINATION_RESTRICTION_ADDRESS: z.optional(addressSchema),
    THRESHOLD_WITNESS_ADDRESS: z.optional(addressSchema),
    DMS_REGISTRY_ADDRESS: z.optional(addressSchema),
    GHOST_VAULT_ADDRESS: z.optional(addressSchema),
    ITEM_ESCROW_ADDRESS: z.optional(addressSchema),
    ACCESS_TICKETS_ADDRESS: z.optional(addressSchema),
    PERSISTENT_KEY_VAULT_ADDRESS: z.optional(addressSchema),
    ACCESS_PROOF_VERIFIER_ADDRESS: z.optional(addressSchema),
    FORWARDER_FACTORY_ADDRESS: z.optional(addressSchema),
    WRAPPER_FACTORY_ADDRESS: z.optional(addressSchema),
  }),
  tokenConfigs: z.record(z.string(), tokenConfigSchema),
  /** Says that the development key is used on purpose. */
  testnet: z.optional(z.boolean()),
  relayerConfig: z.optional(relayerConfigSchema),
  bridgeConfig: z.optional(bridgeConfigSchema),
  /** When this is set, the app offers WalletConnect. */
  walletConnectConfig: z.optional(z.object({ projectId: z.string().check(z.regex(/^[0-9a-f]{32}$/i)) })),
  devnet: z.optional(
    z.object({
      faucetUrl: httpUrlSchema,
      plainToken: z.optional(addressSchema),
      demoItems: z.optional(z.object({ art: addressSchema, badges: addressSchema })),
    }),
  ),
})

export type Deployment = z.infer<typeof deploymentSchema>
export type TokenConfig = z.infer<typeof tokenConfigSchema>

export interface Token extends TokenDetails {
  /** `NATIVE` for the native coin. */
  address: Address
}

export function parseDeployment(content: Uint8Array | string): Deployment {
  const deployment = parseJsonFile(content, {
    name: 'deployment.json',
    code: 'CONFIG_INVALID',
    version: 1,
    schema: deploymentSchema,
  })
  for (const token of Object.values(deployment.tokenConfigs)) token.address = sdkAddress(deployment, token.address)
  return deployment
}

export const loadDeployment = async (url: URL | string) => parseDeployment(await download(url, 'deployment.json file'))

type Contracts = Pick<Deployment, 'contractAddresses'>

export function requireContract({ contractAddresses }: Contracts, key: keyof Deployment['contractAddresses']): Address {
  const address = contractAddresses[key]
  if (!address) throw new GhostError('UNSUPPORTED', `This deployment cannot do that: it has no ${key}.`)
  return address
}

/** The vault's events name the native coin by its handler. */
export const sdkAddress = ({ contractAddresses }: Contracts, token: Address) =>
  isAddressEqual(token, contractAddresses.NATIVE_ASSET_HANDLER_ADDRESS) ? NATIVE : token

/** The tag of this token's notes that have no policy. */
export const plainTag = ({ contractAddresses }: Contracts, token: Address) =>
  tokenIdHashOf(token === NATIVE ? contractAddresses.NATIVE_ASSET_HANDLER_ADDRESS : token)

export function tagOf(deployment: Contracts, { token, policy, label }: TagSource): bigint {
  if (label) return labelTagOf(label)
  const plain = plainTag(deployment, token)
  return policy ? policyTagOf(plain, policy.policyId, policy.policyParams) : plain
}

export function tokenConfigOf(deployment: Contracts, { address, symbol, name, decimals }: Token): TokenConfig {
  return {
    address,
    symbol,
    name,
    decimals,
    isNative: address === NATIVE,
    tokenIdHash: wordHex(plainTag(deployment, address)),
  }
}

export interface ChainSettings {
  chainConfig: Omit<Deployment['chainConfig'], 'chainIdHex' | 'deployBlock'>
}

export function viemChain({ chainConfig }: ChainSettings): Chain {
  const [explorer] = chainConfig.blockExplorerUrls
  return {
    id: chainConfig.chainId,
    name: chainConfig.chainName,
    nativeCurrency: chainConfig.nativeCurrency,
    rpcUrls: { default: { http: chainConfig.rpcUrls } },
    blockExplorers: explorer ? { default: { name: 'Explorer', url: explorer } } : undefined,
  }
}
