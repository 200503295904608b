import { type Address, concatHex, encodeAbiParameters, type Hex, keccak256, parseAbiParameters } from 'viem'
import { wordHex } from './bytes.ts'
import { GhostError } from './error.ts'
import { keccakField } from './field.ts'
import type { SpendKeys } from './keys.ts'
import type { NewNote } from './memo.ts'
import { leafOf, type Note, noteKeyOf, nullifierOf } from './note.ts'
import type { MerklePath } from './tree.ts'

export type Pair<T> = readonly [T, T]

/** The vault's `Spend` struct. */
export interface SpendTerms {
  token: Address
  policyId: Address
  policyParams: Hex
  recipient: Address
  relayer: Address
  fee: bigint
  gasDrop: bigint
  deadline: bigint
  memos: Pair<Hex>
}

export interface PublicSignals {
  root: bigint
  nullifier: bigint
  outLeaves: Pair<bigint>
  amount: bigint
  tag: bigint
  scope: bigint
  context: bigint
}

/** All of the circuit's inputs. It holds the spend key. */
export interface Witness extends PublicSignals, MerklePath {
  spendKey: bigint
  blinding: bigint
  value: bigint
  outCommitments: Pair<bigint>
  outValues: Pair<bigint>
}

/** In the order that the verifier takes. */
export interface Proof {
  a: Pair<bigint>
  b: Pair<Pair<bigint>>
  c: Pair<bigint>
}

export type Output = Pick<NewNote, 'commitment' | 'value' | 'leaf' | 'memo'>

export const NO_OUTPUT: Output = { commitment: 0n, value: 0n, leaf: 0n, memo: '0x' }

export function contextOf(
  chainId: number,
  vault: Address,
  terms: Omit<SpendTerms, 'token' | 'policyId' | 'policyParams'>,
): bigint {
  const { recipient, relayer, fee, gasDrop, deadline, memos } = terms
  return keccakField(
    encodeAbiParameters(
      parseAbiParameters('uint256, address, address, address, uint256, uint256, uint256, bytes32, bytes32'),
      [BigInt(chainId), vault, recipient, relayer, fee, gasDrop, deadline, keccak256(memos[0]), keccak256(memos[1])],
    ),
  )
}

/** What a policy is given in place of the commitment. */
export function spendDigest({
  nullifier,
  outLeaves,
  amount,
  tag,
  context,
}: Omit<PublicSignals, 'root' | 'scope'>): Hex {
  return keccak256(concatHex([nullifier, ...outLeaves, amount, tag, context].map(wordHex)))
}

export function publicInputs({ root, nullifier, outLeaves, amount, tag, scope, context }: PublicSignals) {
  return [root, nullifier, ...outLeaves, amount, tag, scope, context] as const
}

export function buildWitness(spend: {
  keys: Pick<SpendKeys, 'spendKey' | 'viewKey'>
  note: Note
  path: MerklePath
  amount: bigint
  outputs: Pair<Output>
  scope: bigint
  context: bigint
}): Witness {
  const {
    keys,
    note,
    path,
    amount,
    outputs: [first, second],
    scope,
    context,
  } = spend
  if (amount < 0n || amount + first.value + second.value !== note.value) {
    throw new GhostError('INVALID_AMOUNT', 'The amount and the outputs must add up to the note that is spent.')
  }
  const leaf = leafOf(note)
  return {
    ...path,
    nullifier: nullifierOf(noteKeyOf(keys.viewKey, leaf), leaf, scope),
    outLeaves: [first.leaf, second.leaf],
    amount,
    tag: note.tag,
    scope,
    context,
    spendKey: keys.spendKey,
    blinding: note.blinding,
    value: note.value,
    outCommitments: [first.commitment, second.commitment],
    outValues: [first.value, second.value],
  }
}
