import { createDraft } from '../../flow/draft.ts'

export const wrapDraft = createDraft('wrap', {})
export const unwrapDraft = createDraft('unwrap', {})
