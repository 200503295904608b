import { unfinished } from '../../../sdk/client/internal/transfers.ts'
import { createDraft } from '../../flow/draft.ts'
import type { AccountState } from '../../shared/account/view.tsx'

export const noteDraft = createDraft('note', { leaf: '' })

/** Starts the reveal of one note, or goes back to it. */
export function chooseNote(leaf: bigint) {
  if (noteDraft.get().leaf === String(leaf)) return
  noteDraft.clear()
  noteDraft.update({ leaf: String(leaf) })
}

export function useChosenNote({ view }: AccountState) {
  const { leaf, operation } = noteDraft.useValue()
  return view.notes.find((note) => String(note.leaf) === leaf && (operation || !note.spend))
}

export const openRevealOf = ({ operations, view }: AccountState, leaf: bigint) =>
  unfinished(operations, view).find((operation) => 'leaf' in operation && operation.leaf === leaf)
