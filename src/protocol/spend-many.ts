// The witness and the public inputs of a spend of two to four notes.
import { MAX_INPUTS } from './circuits.ts'
import { GhostError } from './error.ts'
import { leafOf, type Note, noteKeyOf, nullifierOf } from './note.ts'
import { type PublicSignals, type SpendParts, sharedSignals, type Witness } from './spend.ts'
import { type MerklePath, TREE_DEPTH } from './tree.ts'

/** An absent input has the nullifier zero. The first is “the spend's nullifier”. */
export type Nullifiers = readonly [bigint, bigint, bigint, bigint]

export interface ManySignals extends Omit<PublicSignals, 'nullifier'> {
  nullifiers: Nullifiers
}

/** All of the circuit's inputs. It holds the spend key. */
export interface ManyWitness extends ManySignals, Pick<Witness, 'spendKey' | 'outCommitments' | 'outValues'> {
  blindings: bigint[]
  values: bigint[]
  indices: number[]
  siblings: bigint[][]
}

export function manyPublicInputs({ root, nullifiers, outLeaves, amount, tag, scope, context }: ManySignals) {
  return [root, ...nullifiers, ...outLeaves, amount, tag, scope, context] as const
}

/** What the vault takes: 8 for `spend`, or 11 for `spendMany`. */
export type PublicInputs =
  readonly [bigint, bigint, bigint, bigint, bigint, bigint, bigint, bigint] | ReturnType<typeof manyPublicInputs>

export interface Input {
  note: Note
  path: MerklePath
}

export function buildManyWitness(spend: SpendParts & { inputs: Input[] }): ManyWitness {
  const { keys, inputs, scope } = spend
  const { note: first, path } = inputs[0] as Input
  if (inputs.length > MAX_INPUTS || inputs.some((one) => one.note.tag !== first.tag || one.path.root !== path.root))
    throw new GhostError('INVALID_INPUT', `A spend takes up to ${MAX_INPUTS} notes, with one tag and under one root.`)
  const each = <T>(pick: (input: Input) => T, absent: T) =>
    Array.from({ length: MAX_INPUTS }, (_, at) => (inputs[at] ? pick(inputs[at]) : absent))
  function nullifier({ note }: Input) {
    const leaf = leafOf(note)
    return nullifierOf(noteKeyOf(keys.viewKey, leaf), leaf, scope)
  }
  const values = each(({ note }) => note.value, 0n)
  return {
    ...sharedSignals(spend, first.tag, values),
    root: path.root,
    nullifiers: each(nullifier, 0n) as unknown as Nullifiers,
    blindings: each(({ note }) => note.blinding, 0n),
    values,
    indices: each((one) => one.path.index, 0),
    siblings: each((one) => one.path.siblings, Array(TREE_DEPTH).fill(0n)),
  }
}
