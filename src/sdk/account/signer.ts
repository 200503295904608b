import type { Address } from 'viem'
import { forwarderKey, type Instruction, type SignedInstruction, signInstruction } from '../../protocol/forwarder.ts'
import { deriveKeys, type Payee, type SpendKeys, sharedAccountEntropy } from '../../protocol/keys.ts'
import type { Note } from '../../protocol/note.ts'
import { buildWitness, type Proof, publicInputs, type SpendParts } from '../../protocol/spend.ts'
import { buildManyWitness, manyPublicInputs, type PublicInputs } from '../../protocol/spend-many.ts'
import type { MerklePath } from '../../protocol/tree.ts'
import type { ProofOptions, Prover } from '../prover/prover.ts'

type OwnInput = { note: Omit<Note, 'owner'>; path: MerklePath }
type Parts = Omit<SpendParts, 'keys'>

/** Everything that needs an account's spending keys. Operations see only this, and never the keys. */
export interface Signer {
  prove(
    spend: Parts & OwnInput,
    options?: ProofOptions,
  ): Promise<{ proof: Proof; publicInputs: ReturnType<typeof publicInputs> }>
  /** For two to four notes. */
  proveMany(
    spend: Parts & { inputs: OwnInput[] },
    options?: ProofOptions,
  ): Promise<{ proof: Proof; publicInputs: PublicInputs }>
  /** The account behind a gift's, heir's or item's link, which is funded by the memo with this one-use key. */
  linkAccount(epk: Uint8Array): Promise<Payee>
  /** The address that the forwarder of this spend obeys. */
  forwarderOwner(nullifier: bigint): Promise<Address>
  signInstruction(
    nullifier: bigint,
    domain: { chainId: number; factory: Address },
    instruction: Instruction,
  ): Promise<SignedInstruction>
}

/** A signer whose keys are in this process's memory. */
export const localSigner = (keys: SpendKeys, prover: Prover): Signer => ({
  async prove(spend, options) {
    const witness = buildWitness({ ...spend, keys, note: { ...spend.note, owner: keys.owner } })
    return { proof: await prover.prove(witness, options), publicInputs: publicInputs(witness) }
  },
  async proveMany(spend, options) {
    const inputs = spend.inputs.map(({ note, path }) => ({ note: { ...note, owner: keys.owner }, path }))
    const witness = buildManyWitness({ ...spend, keys, inputs })
    return { proof: await prover.prove(witness, options), publicInputs: manyPublicInputs(witness) }
  },
  async linkAccount(epk) {
    const { owner, memoPublicKey } = await deriveKeys(sharedAccountEntropy(keys.entropy, epk))
    return { owner, memoPublicKey }
  },
  forwarderOwner: async (nullifier) => forwarderKey(keys.entropy, nullifier).address,
  signInstruction: (nullifier, domain, instruction) =>
    signInstruction(forwarderKey(keys.entropy, nullifier), domain, instruction),
})
