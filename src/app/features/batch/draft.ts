import type { Session } from '../../../sdk/client/internal/accounts.ts'
import type { SavedList } from '../../../sdk/client/internal/saved-batch.ts'
import type { BatchReading } from '../../../sdk/client/types.ts'
import { createSignal } from '../../lib/signal.ts'
import { decimalComma } from '../../ui/amounts.ts'

export const STEP = { list: 0, columns: 1, review: 2, pay: 3 }

/** A list on its way to being paid. */
export interface BatchDraft extends Omit<SavedList, 'batch'> {
  /** Undefined until it is clear whether the list continues a round or starts one. */
  batch?: string
  /** What was paid of the list when its columns were settled. */
  rounds?: BatchReading['rounds']
  /** Changes with the file, which is too large for a query's key. */
  version: string
  step: number
}

export interface DraftProps {
  draft: BatchDraft
  edit(changes: Partial<BatchDraft>): void
}

const newSignal = () => createSignal<BatchDraft | undefined>(undefined)

// A list is private, so a draft is never written anywhere. It outlasts a visit to another page, and goes with the keys.
const drafts = new WeakMap<Session, ReturnType<typeof newSignal>>()

export function draftOf(session: Session) {
  const signal = drafts.get(session) ?? newSignal()
  drafts.set(session, signal)
  return signal
}

/** The draft as the SDK takes it. */
export const listOf = ({ file, token, columns, decimalMark }: BatchDraft) => ({
  file,
  token,
  columns,
  decimalMark,
  decimalComma,
})

/** All that decides how the list is read, for a query's key. */
export const readingKey = ({ version, token, columns, decimalMark }: BatchDraft) => [
  version,
  token,
  columns,
  decimalMark,
]
