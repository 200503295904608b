import { createDraft } from '../../flow/draft.ts'

const NO_REFERENCE = { reference: '' }

export const sendDraft = createDraft('pay', NO_REFERENCE)
/** The first release had a page for reveals, and a tab may still hold its draft. */
export const revealDraft = createDraft('reveal', NO_REFERENCE)
export const giftDraft = createDraft('gift', NO_REFERENCE)

export type SendDraft = typeof sendDraft
export type TypedSend = ReturnType<SendDraft['get']>

/** Starts the Send form afresh. A transfer that it showed stays in the journal, and on the home page. */
export function sendTo(typed: Partial<TypedSend>) {
  sendDraft.clear()
  sendDraft.update(typed)
}
