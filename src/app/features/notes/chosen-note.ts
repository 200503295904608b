import { unfinished } from '../../../sdk/operations/kinds/index.ts'
import type { AccountState } from '../account/view.tsx'
import { drafts } from '../operations/drafts.ts'

/** Starts the reveal of one note, or goes back to it. */
export function chooseNote(leaf: bigint) {
  if (drafts.note.get().leaf === String(leaf)) return
  drafts.note.clear()
  drafts.note.update({ leaf: String(leaf) })
}

export function useChosenNote({ view }: AccountState) {
  const { leaf, operation } = drafts.note.useValue()
  return view.notes.find((note) => String(note.leaf) === leaf && (operation || !note.spend))
}

export const openRevealOf = ({ operations, view }: AccountState, leaf: bigint) =>
  unfinished(operations, view).find((operation) => 'leaf' in operation && operation.leaf === leaf)
