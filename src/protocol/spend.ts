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

/** What a spend needs besides its notes. */
export interface SpendParts {
  keys: Pick<SpendKeys, 'spendKey' | 'viewKey'>
  amount: bigint
  outputs: Pair<Output>
  scope: bigint
  context: bigint
}

/** The inputs that both circuits have. `values` are those of the notes that are spent. */
export function sharedSignals({ keys, amount, outputs, scope, context }: SpendParts, tag: bigint, values: bigint[]) {
  const [first, second] = outputs
  if (amount < 0n || amount + first.value + second.value !== values.reduce((sum, value) => sum + value))
    throw new GhostError('INVALID_AMOUNT', 'The amount and the outputs must add up to the notes that are spent.')
  return {
    outLeaves: [first.leaf, second.leaf],
    amount,
    tag,
    scope,
    context,
    spendKey: keys.spendKey,
    outCommitments: [first.commitment, second.commitment],
    outValues: [first.value, second.value],
  } as const
}

export function buildWitness(spend: SpendParts & { note: Note; path: MerklePath }): Witness {
  const { keys, note, path, scope } = spend
  const leaf = leafOf(note)
  return {
    ...path,
    ...sharedSignals(spend, note.tag, [note.value]),
    nullifier: nullifierOf(noteKeyOf(keys.viewKey, leaf), leaf, scope),
    blinding: note.blinding,
    value: note.value,
  }
}
