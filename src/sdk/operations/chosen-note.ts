// For the kinds that spend one note which the user chose.
import { GhostError } from '../../protocol/error.ts'
import type { OwnedNote } from '../account/notes.ts'
import type { AccountView } from '../account/view.ts'
import type { Session } from './session.ts'
import { heldLeaves } from './status.ts'

/** The note, even if it is spent. */
export function chosenNote({ notes }: AccountView, leaf: bigint): OwnedNote {
  const note = notes.find((other) => other.leaf === leaf)
  if (note) return note
  throw new GhostError('NOTE_UNAVAILABLE', 'This account has no such note. A reorg may have undone it.')
}

/** The note, if neither a spend nor another unfinished operation has taken it. */
export async function freeNote({ journal }: Session, view: AccountView, { id, leaf }: { id: string; leaf: bigint }) {
  const note = chosenNote(view, leaf)
  if (note.spend) throw new GhostError('NOTE_UNAVAILABLE', 'This has been revealed already.')
  if (
    heldLeaves(
      (await journal.list()).filter((other) => other.id !== id),
      view,
    ).has(leaf)
  )
    throw new GhostError('NOTE_UNAVAILABLE', 'An unfinished reveal holds this. Finish it, or give it up.', {
      reason: 'HELD_BY_UNFINISHED',
    })
  return note
}
