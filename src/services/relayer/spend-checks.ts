// What a spend must be before the relayer simulates it: well formed, one that the vault can take, and proved.
import { type Address, zeroAddress } from 'viem'
import { MAX_INPUTS } from '../../protocol/circuits.ts'
import { contextOf } from '../../protocol/spend.ts'
import type { PublicInputs } from '../../protocol/spend-many.ts'
import type { Connection } from '../../sdk/chain/connection.ts'
import { onceSuccessful } from '../../sdk/core/async.ts'
import { GhostRedemptionVerifier, SpendManyVault, SpendManyVerifier } from '../../sdk/generated/abis.ts'
import type { Submission } from '../../sdk/service/relayer.ts'
import { unlessOlderVault } from '../../sdk/sync/joins.ts'
import { invalidParam } from '../http/errors.ts'

/** The public inputs of either circuit by name. `nullifiers` has a zero for each absent note. */
export function signalsOf(publicInputs: PublicInputs) {
  const nullifiers = publicInputs.slice(1, publicInputs.length === 8 ? 2 : 1 + MAX_INPUTS)
  const [first, second, amount, tag, , context] = publicInputs.slice(1 + nullifiers.length)
  return { nullifiers, outLeaves: [first, second], amount, tag, context }
}

/** The vault's own rules for a spend of several notes, under its errors' names. The circuit enforces none of them. */
export function checkJoin({ publicInputs, spend }: Submission) {
  if (publicInputs.length === 8) return
  const { nullifiers } = signalsOf(publicInputs)
  if (nullifiers[0] === 0n)
    throw invalidParam('publicInputs.1', 'a nullifier, and not zero', { reason: 'FirstNullifierZero' })
  const repeated = nullifiers.findIndex((nullifier, at) => nullifier !== 0n && nullifiers.indexOf(nullifier) < at)
  if (repeated >= 0)
    throw invalidParam(`publicInputs.${1 + repeated}`, 'the nullifier of another note than those before it', {
      reason: 'DuplicateNullifier',
    })
  if (spend.policyId !== zeroAddress)
    throw invalidParam('spend.policyId', 'the zero address, since a note under a policy is spent alone', {
      reason: 'PolicyNotAllowed',
    })
}

/** Returns a function that checks a proof with the vault's own verifier. */
export function createProofCheck({ client, chain, network: { deployment, vault } }: Connection) {
  // Asked of the vault, because the relayer's deployment.json may be older or newer than it.
  const spendManyVerifier = onceSuccessful<Address | undefined>(() =>
    unlessOlderVault(
      client,
      vault,
      client.readContract({ abi: SpendManyVault, address: vault, functionName: 'spendManyVerifier' }),
    ),
  )

  async function verifierFor({ length }: PublicInputs): Promise<Address> {
    const verifier =
      length === 8 ? deployment.contractAddresses.GHOST_REDEMPTION_VERIFIER_ADDRESS : await spendManyVerifier()
    if (verifier) return verifier
    throw invalidParam('publicInputs', 'a list of eight numbers, since this vault spends one note at a time', {
      reason: 'NO_SPEND_MANY',
    })
  }

  return async ({ proof: { a, b, c }, publicInputs, spend }: Submission) => {
    const call = { address: await verifierFor(publicInputs), functionName: 'verifyProof' } as const
    if (signalsOf(publicInputs).context !== contextOf(chain.id, vault, spend))
      throw invalidParam('spend', 'the one that the proof was made for', { reason: 'ContextMismatch' })
    const isValid = await (publicInputs.length === 8
      ? client.readContract({ ...call, abi: GhostRedemptionVerifier, args: [a, b, c, publicInputs] })
      : client.readContract({ ...call, abi: SpendManyVerifier, args: [a, b, c, publicInputs] }))
    if (!isValid) throw invalidParam('proof', 'a valid proof of these public inputs', { reason: 'InvalidProof' })
  }
}
