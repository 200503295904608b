import { networkStored } from '../../runtime.ts'
import type { TypedHolders } from '../apps/holder-fields.tsx'
import type { Route } from '../relayer/route.ts'
import { NO_RULE } from '../rules/typed-rule.ts'

const EMPTY = {
  token: '',
  amount: '',
  isMax: false,
  to: '',
  route: undefined as Route | undefined,
  reviewing: false,
  operation: '',
  account: '',
}
const ISSUING = { started: false, holder: 'me' as TypedHolders['holder'], links: '1', name: '', collection: '', id: '' }

const createDraft = <More extends object>(kind: string, more: More) =>
  networkStored('sessionStorage', `${kind}-draft-v1`, { ...EMPTY, ...more })

/** What was typed into each wizard in this tab. Once confirmed, an operation lives in the encrypted journal. */
export const drafts = {
  commit: createDraft('commit', { ruling: false, rule: NO_RULE }),
  reveal: createDraft('reveal', {}),
  pay: createDraft('pay', {}),
  gift: createDraft('gift', {}),
  wrap: createDraft('wrap', {}),
  unwrap: createDraft('unwrap', {}),
  out: createDraft('out', { domain: 0 }),
  transfer: createDraft('transfer', { way: 'in' as 'in' | 'private' | 'out', domain: 0, commit: true }),
  note: createDraft('note', { leaf: '' }),
  item: createDraft('item', ISSUING),
  ticket: createDraft('ticket', ISSUING),
  pass: createDraft('pass', ISSUING),
}

/** What every wizard's draft has. */
export type Draft = typeof drafts.reveal
