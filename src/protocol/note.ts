import { type Address, encodeAbiParameters, type Hex, parseAbiParameters } from 'viem'
import { hash2, hash3, keccakField } from './field.ts'

/** Every note is worth less than this. */
export const VALUE_LIMIT = 2n ** 112n

export interface Note {
  owner: bigint
  blinding: bigint
  value: bigint
  tag: bigint
}

export const commitmentOf = ({ owner, blinding }: Pick<Note, 'owner' | 'blinding'>) => hash2(owner, blinding)

export const leafOfCommitment = (commitment: bigint, value: bigint, tag: bigint) => hash3(commitment, value, tag)

export const leafOf = (note: Note) => leafOfCommitment(commitmentOf(note), note.value, note.tag)

export const noteKeyOf = (viewKey: bigint, leaf: bigint) => hash2(viewKey, leaf)

export const nullifierOf = (noteKey: bigint, leaf: bigint, scope: bigint) => hash3(noteKey, leaf, scope)

/** For the native coin, `token` is the NativeAssetHandler. */
export const tokenIdHashOf = (token: Address) => hash2(BigInt(token), 0n)

export function policyTagOf(tokenIdHash: bigint, policyId: Address, policyParams: Hex): bigint {
  return keccakField(
    encodeAbiParameters(parseAbiParameters('uint256, address, uint256'), [
      tokenIdHash,
      policyId,
      keccakField(policyParams),
    ]),
  )
}

export function scopeOf(chainId: number, vault: Address): bigint {
  return keccakField(encodeAbiParameters(parseAbiParameters('uint256, address'), [BigInt(chainId), vault]))
}
