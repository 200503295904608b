import type { TagSource } from '../../protocol/tag.ts'
import type { NoteEvent, SpendEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { Opening } from './scan.ts'

export interface OwnedNote extends TagSource, Omit<Opening, 'memo'> {
  tag: bigint
  leafIndex: number
  /** The spend that used it up. For a further input of a joined spend, this is the vault's empty event. */
  spend?: SpendEvent
  /** Where it was a further input of a joined spend: the leaf of the first, whose `spend` has the amount and the outputs. */
  joinedTo?: bigint
  /** The leaves of the account's notes whose spend made this one. It is empty for a commit or a received payment. */
  parents: bigint[]
}

export function ownedNotes(ledger: Ledger, openings: Opening[]): OwnedNote[] {
  const leafByNullifier = new Map(openings.map(({ nullifier, leaf }) => [nullifier, leaf]))
  const inputsOf = (nullifier: bigint) =>
    (ledger.joins.get(nullifier) ?? [nullifier]).flatMap((one) => leafByNullifier.get(one) ?? [])
  const notes = openings.map(({ leaf, blinding, value, nullifier }) => {
    const { tag, leafIndex } = ledger.notesByLeaf.get(leaf) as NoteEvent
    const madeBy = ledger.spendsByOutput.get(leaf)
    const [first] = inputsOf(nullifier)
    return {
      leaf,
      blinding,
      value,
      nullifier,
      tag,
      leafIndex,
      ...ledger.sourceOf(tag),
      spend: ledger.spendsByNullifier.get(nullifier),
      joinedTo: first === leaf ? undefined : first,
      parents: madeBy ? inputsOf(madeBy.nullifier) : [],
    }
  })
  return notes.sort((a, b) => a.leafIndex - b.leafIndex)
}

/** One of the account's spends, with all of its inputs. `note` is the first. */
export interface OwnSpend {
  note: OwnedNote
  spend: SpendEvent
  inputs: OwnedNote[]
  /** What the inputs held together. */
  value: bigint
}

/** By the leaf of the first input. */
export function ownSpends(notes: OwnedNote[]): Map<bigint, OwnSpend> {
  const spends = new Map<bigint, OwnSpend>()
  for (const note of notes)
    if (note.spend && note.joinedTo === undefined)
      spends.set(note.leaf, { note, spend: note.spend, inputs: [note], value: note.value })
  for (const note of notes) {
    const joined = spends.get(note.joinedTo ?? 0n)
    if (!joined) continue
    joined.inputs.push(note)
    joined.value += note.value
  }
  return spends
}
