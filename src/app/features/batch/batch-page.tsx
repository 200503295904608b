import './batch.css'
import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { privateBalances } from '../../../sdk/client/internal/accounts.ts'
import { savedBatch } from '../../../sdk/client/internal/saved-batch.ts'
import { useAction } from '../../lib/action.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { Page } from '../../ui/layout.tsx'
import { ErrorNotice, Skeleton } from '../../ui/notice.tsx'
import { Steps } from '../../ui/steps.tsx'
import { ColumnsStep } from './columns-step.tsx'
import { type BatchDraft, draftOf, STEP } from './draft.ts'
import { ListStep } from './list-step.tsx'
import { PaidBefore } from './paid-before.tsx'
import { ReviewStep } from './review-step.tsx'
import { RunStep } from './run-step.tsx'
import { SavedCard } from './saved-card.tsx'
import { reloadSavedProgress, useSavedProgress } from './saved-progress.ts'
import type { ConfirmedBatch } from './use-batch-run.ts'

const STEP_NAMES = [t`List`, t`Columns`, t`Review`, t`Pay`]

const isSameFile = (a: Uint8Array, b: Uint8Array) => a.length === b.length && a.every((byte, at) => byte === b[at])

function Batch({ account }: { account: AccountState }) {
  const { session, view } = account
  const drafts = draftOf(session)
  const draft = drafts.useValue()
  const { data: saved, error } = useSavedProgress(session)
  const [run, setRun] = useState<ConfirmedBatch>()
  const isUnfinished = !!saved && saved.paid < saved.rows
  const isBegun = isUnfinished && saved.id === draft?.id
  const edit = (changes: Partial<BatchDraft>) => draft && drafts.set({ ...draft, ...changes })

  const closing = useAction(async (_, id: string) => {
    await savedBatch(session).forget(id, view)
    await reloadSavedProgress(session)
    if (drafts.get()?.id === id) drafts.set(undefined)
    setRun(undefined)
  })

  function takeList(file: Uint8Array, title: string) {
    if (draft && isSameFile(file, draft.file)) return edit({ step: STEP.columns })
    const held = [...privateBalances(view).keys()]
    // A begun batch keeps its name through any change of its list, so that its paid rows stay paid.
    const kept = isBegun
      ? { id: draft.id, batch: draft.batch, token: draft.token }
      : { id: crypto.randomUUID(), token: held.length === 1 ? held[0] : undefined }
    drafts.set({ ...kept, file, title, columns: {}, version: crypto.randomUUID(), step: STEP.columns })
  }

  function onRead(rounds: BatchDraft['rounds']) {
    const batch = isBegun ? draft.batch : rounds?.last ? undefined : rounds?.next
    edit({ rounds, batch, step: STEP.review })
  }

  function goTo(step: number) {
    setRun(undefined)
    edit({ step })
  }

  if (saved === undefined) return error ? <ErrorNotice error={error} /> : <Skeleton label={t`Loading…`} />
  const isInTheWay = saved && (!draft || saved.isRunning || (isUnfinished && !isBegun))
  if (isInTheWay && !run)
    return (
      <>
        <ErrorNotice error={closing.error} />
        <SavedCard session={session} saved={saved} onOpen={drafts.set} onClose={() => closing.run(saved.id)} />
      </>
    )

  function screen() {
    if (!draft || draft.step === STEP.list) return <ListStep draft={draft} isBegun={isBegun} onList={takeList} />
    const { id, title, file, token, columns, decimalMark, batch } = draft
    const onClose = () => closing.run(id)
    const common = { account, draft, edit, onClose }
    if (run) return <RunStep {...run} account={account} onLeave={goTo} onClose={onClose} />
    if (draft.step === STEP.columns) return <ColumnsStep {...common} onRead={onRead} />
    if (batch === undefined) return <PaidBefore {...common} />
    const list = { id, title, file, token, columns, decimalMark, batch }
    return <ReviewStep {...common} isBegun={isBegun} onConfirm={(plan, byWallet) => setRun({ plan, list, byWallet })} />
  }

  return (
    <Steps
      names={STEP_NAMES}
      current={run ? STEP.pay : (draft?.step ?? STEP.list)}
      onStep={run ? undefined : (step) => goTo(Math.min(step, draft?.step ?? STEP.list))}
    >
      <ErrorNotice error={closing.error} />
      {screen()}
    </Steps>
  )
}

export const BatchPage = () => (
  <Page title={t`Pay a list`} lead={t`Pay many people at once from your private balance.`}>
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <Batch account={account} />}</Synced>}
    </AccountGate>
  </Page>
)
