import { createDraft } from '../../flow/draft.ts'

const NO_REFERENCE = { reference: '' }

export const spendDrafts = {
  reveal: createDraft('reveal', NO_REFERENCE),
  pay: createDraft('pay', NO_REFERENCE),
  gift: createDraft('gift', NO_REFERENCE),
}
