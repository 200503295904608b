// Follows an account's notes back to their commit, and on to their change.
import type { OwnedNote } from '../../account/notes.ts'
import type { AccountView } from '../../account/view.ts'
import type { Status } from '../../operations/status.ts'

/** Whether the account committed this note or its ancestor. Strangers can send it notes under any policy. */
export function isFromOwnCommit(view: AccountView, note: OwnedNote): boolean {
  const parent = view.notes.find(({ leaf }) => leaf === note.parents[0])
  return parent ? isFromOwnCommit(view, parent) : view.activity.some(({ id }) => id === `commit-${note.leaf}`)
}

/** The note if it is unspent, and otherwise the change that is left of it. */
export function unspentRestOf(notes: OwnedNote[], note: OwnedNote | undefined): OwnedNote | undefined {
  if (!note?.spend) return note
  return unspentRestOf(
    notes,
    notes.find(({ parents, value }) => parents[0] === note.leaf && value > 0n),
  )
}

/** The notes that a finished commit made for others, or for links. */
export const notesIssuedBy = ({ deliveries }: Status, { issuedNotes }: AccountView) =>
  issuedNotes.filter((note) => deliveries.some(({ leaf }) => leaf === note.leaf))
