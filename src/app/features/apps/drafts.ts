import { createDraft } from '../../flow/draft.ts'
import type { TypedHolders } from './holder-fields.tsx'

const ISSUING = { started: false, holder: 'me' as TypedHolders['holder'], links: '1', name: '', collection: '', id: '' }

export const issueDrafts = {
  item: createDraft('item', ISSUING),
  ticket: createDraft('ticket', ISSUING),
  pass: createDraft('pass', ISSUING),
}
