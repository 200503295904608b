import { networkStored } from '../shared/runtime.ts'
import type { Route } from './route.ts'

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

/** What was typed into a wizard in this tab. Once confirmed, an operation lives in the encrypted journal. */
export const createDraft = <More extends object>(name: string, more: More) =>
  networkStored('sessionStorage', `${name}-draft-v1`, { ...EMPTY, ...more })

/** What every wizard's draft has. */
export type Draft = ReturnType<typeof createDraft<object>>
