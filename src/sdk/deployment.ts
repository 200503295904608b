import { type Address, type Chain, isAddressEqual, zeroAddress } from 'viem'
import * as z from 'zod/mini'
import { wordHex } from '../protocol/bytes.ts'
import { tokenIdHashOf } from '../protocol/note.ts'
import type { TokenDetails } from '../protocol/salt.ts'
import { download } from './fetch.ts'
import { addressSchema, integerSchema } from './input/schemas.ts'
import { parseJsonFile } from './input/text.ts'

export const DEVNET_CHAIN_ID = 5446

/** How the SDK names the native coin, everywhere. */
export const NATIVE: Address = zeroAddress

const details = { name: z.string(), symbol: z.string(), decimals: z.int().check(z.gte(0), z.lte(255)) }
const httpUrl = z.url({ protocol: /^https?$/ })

const tokenConfigSchema = z.object({
  address: addressSchema,
  ...details,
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
  baseUrl: z.optional(httpUrl),
  registryUrl: z.optional(httpUrl),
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
    nativeCurrency: z.object(details),
    rpcUrls: z.array(httpUrl).check(z.minLength(1)),
    blockExplorerUrls: z.array(httpUrl),
    deployBlock: z.int().check(z.gte(0)),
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
  }),
  tokenConfigs: z.record(z.string(), tokenConfigSchema),
  relayerConfig: z.optional(relayerConfigSchema),
  devnet: z.optional(z.object({ faucetUrl: httpUrl })),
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

/** The vault's events name the native coin by its handler. */
export const sdkAddress = ({ contractAddresses }: Contracts, token: Address) =>
  isAddressEqual(token, contractAddresses.NATIVE_ASSET_HANDLER_ADDRESS) ? NATIVE : token

/** The tag of this token's notes that have no policy. */
export const plainTag = ({ contractAddresses }: Contracts, token: Address) =>
  tokenIdHashOf(token === NATIVE ? contractAddresses.NATIVE_ASSET_HANDLER_ADDRESS : token)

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

export function viemChain({ chainConfig }: Pick<Deployment, 'chainConfig'>): Chain {
  const [explorer] = chainConfig.blockExplorerUrls
  return {
    id: chainConfig.chainId,
    name: chainConfig.chainName,
    nativeCurrency: chainConfig.nativeCurrency,
    rpcUrls: { default: { http: chainConfig.rpcUrls } },
    blockExplorers: explorer ? { default: { name: 'Explorer', url: explorer } } : undefined,
  }
}
