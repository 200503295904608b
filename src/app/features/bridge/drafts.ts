import { createDraft } from '../../flow/draft.ts'

/** For a transfer out of the private account. */
export const outDraft = createDraft('out', { domain: 0 })

/** For a transfer from the wallet. It also holds the page's chosen direction. */
export const transferDraft = createDraft('transfer', { way: 'in' as 'in' | 'private' | 'out', domain: 0, commit: true })
