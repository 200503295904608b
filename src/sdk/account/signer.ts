import type { Address } from 'viem'
import { forwarderKey, type Instruction, type SignedInstruction, signInstruction } from '../../protocol/forwarder.ts'
import { deriveKeys, type Payee, type SpendKeys, sharedAccountEntropy } from '../../protocol/keys.ts'
import type { Note } from '../../protocol/note.ts'
import { buildWitness, type Proof, publicInputs } from '../../protocol/spend.ts'
import type { ProofOptions, Prover } from '../prover/prover.ts'

export type UnprovedSpend = Omit<Parameters<typeof buildWitness>[0], 'keys' | 'note'> & { note: Omit<Note, 'owner'> }

/** Everything that needs an account's spending keys. Operations see only this, and never the keys. */
export interface Signer {
  prove(
    spend: UnprovedSpend,
    options?: ProofOptions,
  ): Promise<{ proof: Proof; publicInputs: ReturnType<typeof publicInputs> }>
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
  async linkAccount(epk) {
    const { owner, memoPublicKey } = await deriveKeys(sharedAccountEntropy(keys.entropy, epk))
    return { owner, memoPublicKey }
  },
  forwarderOwner: async (nullifier) => forwarderKey(keys.entropy, nullifier).address,
  signInstruction: (nullifier, domain, instruction) =>
    signInstruction(forwarderKey(keys.entropy, nullifier), domain, instruction),
})
