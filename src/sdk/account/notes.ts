import type { TagSource } from '../../protocol/tag.ts'
import type { NoteEvent, SpendEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { Opening } from './scan.ts'

export interface OwnedNote extends TagSource, Omit<Opening, 'memo'> {
  tag: bigint
  leafIndex: number
  /** The spend that used it up. */
  spend?: SpendEvent
  /** The leaf of the note whose spend made this one, if that was ours too. */
  parent?: bigint
}

export function ownedNotes(ledger: Ledger, openings: Opening[]): OwnedNote[] {
  const leafByNullifier = new Map(openings.map(({ nullifier, leaf }) => [nullifier, leaf]))
  const notes = openings.map(({ leaf, blinding, value, nullifier }) => {
    const { tag, leafIndex } = ledger.notesByLeaf.get(leaf) as NoteEvent
    const madeBy = ledger.spendsByOutput.get(leaf)
    const parent = madeBy && leafByNullifier.get(madeBy.nullifier)
    return {
      leaf,
      blinding,
      value,
      nullifier,
      tag,
      leafIndex,
      ...ledger.sourceOf(tag),
      spend: ledger.spendsByNullifier.get(nullifier),
      parent,
    }
  })
  return notes.sort((a, b) => a.leafIndex - b.leafIndex)
}
