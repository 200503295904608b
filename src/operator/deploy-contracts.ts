import {
  type Address,
  concatHex,
  encodeFunctionData,
  getAddress,
  getContract,
  type Hex,
  type PublicClient,
  pad,
  type TransactionReceipt,
  zeroAddress,
} from 'viem'
import { GhostError } from '../protocol/error.ts'
import type { Deployment } from '../sdk/config/deployment.ts'
import { BUILT_IN_POLICIES } from '../sdk/contracts/policies/rules.ts'
import * as abis from '../sdk/generated/abis.ts'
import * as bytecode from '../sdk/generated/bytecode.ts'

type Addresses = Deployment['contractAddresses']
type Key = keyof Addresses

type Contract = [key: Key, name: keyof typeof bytecode, ...constructorArguments: Key[]]

/** The code to deploy for each circuit's verifier. Without the second, the vault spends one note at a time. */
export interface Verifiers {
  spend: Hex
  'spend-many'?: Hex
}

const BYTECODE = { ...bytecode }
const VAULT = 'COMMIT_REVEAL_VAULT_ADDRESS'
const VERIFIER = 'GHOST_REDEMPTION_VERIFIER_ADDRESS'
const MANY_VERIFIER = 'SPEND_MANY_VERIFIER_ADDRESS'

/** Each circuit's verifier, by its key in `contractAddresses`. */
export const VERIFIER_KEYS = { spend: VERIFIER, 'spend-many': MANY_VERIFIER } as const

const DEVELOPMENT_VERIFIERS = {
  spend: BYTECODE.GhostRedemptionVerifier as Hex,
  'spend-many': BYTECODE.SpendManyVerifier as Hex,
}

const PLAIN_VAULT: Contract[] = [[VAULT, 'CommitRevealVault', VERIFIER]]
const SPEND_MANY_VAULT: Contract[] = [
  [MANY_VERIFIER, 'SpendManyVerifier'],
  [VAULT, 'SpendManyVault', VERIFIER, MANY_VERIFIER],
]

/** In the order of deployment. */
export const contractsOf = (spendsMany: boolean): Contract[] => [
  ['POSEIDON_T3_ADDRESS', 'PoseidonT3'],
  ['POSEIDON_T4_ADDRESS', 'PoseidonT4'],
  [VERIFIER, 'GhostRedemptionVerifier'],
  ...(spendsMany ? SPEND_MANY_VAULT : PLAIN_VAULT),
  ['TIMELOCK_EXPIRY_ADDRESS', 'TimelockExpiry'],
  ['DESTINATION_RESTRICTION_ADDRESS', 'DestinationRestriction'],
  ['THRESHOLD_WITNESS_ADDRESS', 'ThresholdWitness'],
  ['DMS_REGISTRY_ADDRESS', 'DMSRegistry'],
  ['POLICY_REGISTRY_ADDRESS', 'PolicyRegistry'],
  ['GHOST_VAULT_ADDRESS', 'GhostVault', VERIFIER],
  ['ITEM_ESCROW_ADDRESS', 'ItemEscrow', 'GHOST_VAULT_ADDRESS'],
  ['ACCESS_TICKETS_ADDRESS', 'AccessTickets', 'GHOST_VAULT_ADDRESS'],
  ['PERSISTENT_KEY_VAULT_ADDRESS', 'PersistentKeyVault', VERIFIER],
  ['ACCESS_PROOF_VERIFIER_ADDRESS', 'AccessProofVerifier', 'PERSISTENT_KEY_VAULT_ADDRESS'],
  ['FORWARDER_FACTORY_ADDRESS', 'ForwarderFactory', VAULT],
  ['WRAPPER_FACTORY_ADDRESS', 'WrapperFactory', VAULT],
]

/** Sends one named transaction, and waits for it. */
export type Sender = (call: { to?: Address; data: Hex }, step: string) => Promise<TransactionReceipt>

const deployStep = (name: string) => `Deploying ${name}`
const listStep = (name: string) => `Listing ${name}`
const LIBRARY = /\{Poseidon(T3|T4)\}/g

const listingData = (policy: Address, name: string, paramTypes: string) =>
  encodeFunctionData({ abi: abis.PolicyRegistry, functionName: 'list', args: [policy, name, paramTypes] })

/** A whole deployment's transactions by their steps' names, with zero for each address. */
export const deploymentOutline = (spendsMany: boolean) => [
  ...contractsOf(spendsMany).map(([, name]) => ({
    step: deployStep(name),
    data: BYTECODE[name].replace(LIBRARY, zeroAddress.slice(2)) as Hex,
    isCreation: true,
  })),
  ...Object.values(BUILT_IN_POLICIES).map(({ name, paramTypes }) => ({
    step: listStep(name),
    data: listingData(zeroAddress, name, paramTypes),
    isCreation: false,
  })),
]

/**
 * Deploys the protocol, or what `existing` lacks of it. The deployer keeps no power over any of it. `deployBlock` is
 * the vault's, if that was deployed now. The verifiers are by default those of the development keys.
 */
export async function deployContracts(
  client: PublicClient,
  send: Sender,
  existing: Partial<Addresses> = {},
  verifiers: Verifiers = DEVELOPMENT_VERIFIERS,
) {
  // An existing verifier may hold a ceremony's key, so it never gets another key beside it.
  const manyVerifier = existing[VERIFIER] ? undefined : verifiers['spend-many']
  const code = { ...BYTECODE, GhostRedemptionVerifier: verifiers.spend, SpendManyVerifier: manyVerifier ?? '' }
  const transact: Sender = async (call, step) => {
    const receipt = await send(call, step)
    if (receipt.status !== 'success') throw new GhostError('TRANSACTION_REVERTED', `${step} failed.`)
    return receipt
  }

  const addresses = { ...existing } as Required<Addresses>
  let deployBlock = 0
  for (const [key, name, ...constructorArguments] of contractsOf(!!manyVerifier)) {
    if (addresses[key]) continue
    const linked = code[name].replace(LIBRARY, (_, width: 'T3' | 'T4') =>
      addresses[`POSEIDON_${width}_ADDRESS`].slice(2).toLowerCase(),
    ) as Hex
    const data = concatHex([linked, ...constructorArguments.map((argument) => pad(addresses[argument]))])
    const { contractAddress, blockNumber } = await transact({ data }, deployStep(name))
    addresses[key] = getAddress(contractAddress as Address)
    if (key === VAULT) deployBlock = Number(blockNumber)
  }

  const registry = { abi: abis.PolicyRegistry, address: addresses.POLICY_REGISTRY_ADDRESS } as const
  const listed = await client.readContract({ ...registry, functionName: 'page', args: [0n, 100n] })
  for (const { key, name, paramTypes } of Object.values(BUILT_IN_POLICIES)) {
    if (listed.some(({ policy }) => policy === addresses[key])) continue
    await transact({ to: registry.address, data: listingData(addresses[key], name, paramTypes) }, listStep(name))
  }

  const { read } = getContract({ abi: abis.CommitRevealVault, address: addresses.COMMIT_REVEAL_VAULT_ADDRESS, client })
  const contractAddresses: Addresses & Omit<Required<Addresses>, typeof MANY_VERIFIER> = {
    ...addresses,
    COMMITMENT_TREE_ADDRESS: await read.commitmentTree(),
    NULLIFIER_REGISTRY_ADDRESS: await read.nullifierRegistry(),
    NATIVE_ASSET_HANDLER_ADDRESS: await read.nativeAssetHandler(),
    ASSET_GUARD_ADDRESS: await read.assetGuard(),
    GHOST_ERC20_FACTORY_ADDRESS: await read.factory(),
  }
  return { contractAddresses, deployBlock }
}
