import { createDraft } from '../../flow/draft.ts'

const EMPTY = {
  reference: '',
  /** Whether a link gave the reference, which then belongs to that link's recipient. */
  isRequested: false,
  /** Why the link that was opened last could not be used. */
  problem: '',
}

export const sendDraft = createDraft('pay', EMPTY)
/** The first release had a page for reveals, and a tab may still hold its draft. */
export const revealDraft = createDraft('reveal', EMPTY)
export const giftDraft = createDraft('gift', EMPTY)

export type SendDraft = typeof sendDraft
export type TypedSend = ReturnType<SendDraft['get']>

/** Starts the Send form afresh. A transfer that it showed stays in the journal, and on the home page. */
export function sendTo(typed: Partial<TypedSend>) {
  sendDraft.clear()
  sendDraft.update(typed)
}
