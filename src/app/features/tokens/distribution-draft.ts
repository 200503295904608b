import type { Address } from 'viem'
import { networkStored } from '../../shared/runtime.ts'

// In localStorage: a list that is half paid must outlast its tab. Its payments are public.
const openDraft = (token: Address) =>
  networkStored('localStorage', `distribution-draft-v1/${token}`, {
    list: '',
    name: '',
    isBegun: false,
    source: 'wallet' as 'wallet' | 'mint',
  })

const drafts = new Map<Address, ReturnType<typeof openDraft>>()

export function distributionDraft(token: Address) {
  const draft = drafts.get(token) ?? openDraft(token)
  drafts.set(token, draft)
  return draft
}
