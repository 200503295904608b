import { createDraft } from '../../flow/draft.ts'
import { NO_RULE } from '../rules/typed-rule.ts'

export const commitDraft = createDraft('commit', { ruling: false, rule: NO_RULE })
