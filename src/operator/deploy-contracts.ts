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
} from 'viem'
import { GhostError } from '../protocol/error.ts'
import type { Deployment } from '../sdk/config/deployment.ts'
import { BUILT_IN_POLICIES } from '../sdk/contracts/policies/rules.ts'
import * as abis from '../sdk/generated/abis.ts'
import * as bytecode from '../sdk/generated/bytecode.ts'

type Addresses = Deployment['contractAddresses']
type Key = keyof Addresses

const BYTECODE = { ...bytecode }
const VERIFIER = 'GHOST_REDEMPTION_VERIFIER_ADDRESS'

/** In order: the key, the contract, and the key of its constructor's one argument. */
const CONTRACTS: [Key, keyof typeof bytecode, Key?][] = [
  ['POSEIDON_T3_ADDRESS', 'PoseidonT3'],
  ['POSEIDON_T4_ADDRESS', 'PoseidonT4'],
  [VERIFIER, 'GhostRedemptionVerifier'],
  ['COMMIT_REVEAL_VAULT_ADDRESS', 'CommitRevealVault', VERIFIER],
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
  ['FORWARDER_FACTORY_ADDRESS', 'ForwarderFactory', 'COMMIT_REVEAL_VAULT_ADDRESS'],
  ['WRAPPER_FACTORY_ADDRESS', 'WrapperFactory', 'COMMIT_REVEAL_VAULT_ADDRESS'],
]

/** Sends one named transaction, and waits for it. */
export type Sender = (call: { to?: Address; data: Hex }, step: string) => Promise<TransactionReceipt>

/** An estimate: a byte of code costs 200 gas to store and 16 to send. */
export const DEPLOYMENT_GAS = CONTRACTS.reduce(
  (gas, [, name]) => gas + 110n * BigInt(BYTECODE[name].length) + 100_000n,
  0n,
)

/**
 * Deploys the protocol, or what `existing` lacks of it. The deployer keeps no power over any of it. `deployBlock` is
 * the vault's, if that was deployed now. The verifier is by default the development key's.
 */
export async function deployContracts(
  client: PublicClient,
  send: Sender,
  existing: Partial<Addresses> = {},
  verifier: Hex = BYTECODE.GhostRedemptionVerifier as Hex,
) {
  const code = { ...BYTECODE, GhostRedemptionVerifier: verifier }
  const transact: Sender = async (call, step) => {
    const receipt = await send(call, step)
    if (receipt.status !== 'success') throw new GhostError('TRANSACTION_REVERTED', `${step} failed.`)
    return receipt
  }

  const addresses = { ...existing } as Required<Addresses>
  let deployBlock = 0
  for (const [key, name, argument] of CONTRACTS) {
    if (addresses[key]) continue
    const linked = code[name].replace(/\{Poseidon(T3|T4)\}/g, (_, width: 'T3' | 'T4') =>
      addresses[`POSEIDON_${width}_ADDRESS`].slice(2).toLowerCase(),
    ) as Hex
    const data = argument ? concatHex([linked, pad(addresses[argument])]) : linked
    const { contractAddress, blockNumber } = await transact({ data }, `Deploying ${name}`)
    addresses[key] = getAddress(contractAddress as Address)
    if (name === 'CommitRevealVault') deployBlock = Number(blockNumber)
  }

  const registry = { abi: abis.PolicyRegistry, address: addresses.POLICY_REGISTRY_ADDRESS } as const
  const listed = await client.readContract({ ...registry, functionName: 'page', args: [0n, 100n] })
  for (const { key, name, paramTypes } of Object.values(BUILT_IN_POLICIES)) {
    if (listed.some(({ policy }) => policy === addresses[key])) continue
    const data = encodeFunctionData({ ...registry, functionName: 'list', args: [addresses[key], name, paramTypes] })
    await transact({ to: registry.address, data }, `Listing ${name}`)
  }

  const { read } = getContract({ abi: abis.CommitRevealVault, address: addresses.COMMIT_REVEAL_VAULT_ADDRESS, client })
  const contractAddresses: Required<Addresses> = {
    ...addresses,
    COMMITMENT_TREE_ADDRESS: await read.commitmentTree(),
    NULLIFIER_REGISTRY_ADDRESS: await read.nullifierRegistry(),
    NATIVE_ASSET_HANDLER_ADDRESS: await read.nativeAssetHandler(),
    ASSET_GUARD_ADDRESS: await read.assetGuard(),
    GHOST_ERC20_FACTORY_ADDRESS: await read.factory(),
  }
  return { contractAddresses, deployBlock }
}
