import { createDraft } from '../../flow/draft.ts'

export const mergeDraft = createDraft('merge', {})
