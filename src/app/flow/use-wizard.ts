import { useEffect, useState } from 'react'
import { storageId } from '../../sdk/client/internal/accounts.ts'
import { approvalRequestOf } from '../../sdk/client/internal/policies.ts'
import { type Operation, type OperationKind, storeOperation } from '../../sdk/client/internal/transfers.ts'
import { useAction } from '../lib/action.ts'
import { type AccountState, reloadAccount } from '../shared/account/view.tsx'
import { keepProverWarm } from '../shared/runtime.ts'
import { isCommitKind } from './confirmations.ts'
import type { Draft } from './draft.ts'
import { screenOf } from './screen.ts'

interface Options {
  draft: Draft
  kind: OperationKind
  account: AccountState
  unfinished: Operation | undefined
  canReview: boolean
}

/** Moves a wizard between its screens, and keeps its draft in step. */
export function useWizard({ draft, kind, account: { session, view, operations }, unfinished, canReview }: Options) {
  const { reviewing, operation: draftId, account: owner } = draft.useValue()
  const [confirmed, setConfirmed] = useState<Operation>()
  const accountId = storageId(session.keys.viewKey)
  const screen = screenOf({ draftId, isReviewing: reviewing && canReview, operations, confirmed, unfinished, view })
  const id = screen.operation?.id
  const isDone = !!screen.status?.isDone
  const willProve = !isCommitKind(kind) && !isDone
  useEffect(() => (willProve ? keepProverWarm() : undefined), [willProve])
  // Leaving a finished wizard starts the next visit afresh; a reload runs no clean-up, and shows the result again.
  useEffect(() => {
    // A link may have filled the draft anew by then.
    if (isDone) return () => void (draft.get().operation === id && draft.clear())
  }, [isDone, id, draft])
  // The draft adopts an unfinished operation, so that its result stays on screen once it is done.
  useEffect(() => {
    if (id && id !== draftId) draft.update({ operation: id, reviewing: false })
  }, [id, draftId, draft])

  const confirming = useAction(async (_, planned: Operation) => {
    if (approvalRequestOf(planned)) {
      await storeOperation(session, planned)
      await reloadAccount(session)
    } else setConfirmed(planned)
    draft.update({ operation: planned.id, reviewing: false, account: accountId })
  })
  function onStopped(isUntouched: boolean) {
    setConfirmed(undefined)
    if (isUntouched && owner === accountId) draft.update({ operation: '' })
    else draft.clear()
  }
  return { screen, confirming, sendApproved: setConfirmed, onStopped }
}
