import { t } from '@lingui/core/macro'
import type { Session } from '../../../sdk/client/internal/accounts.ts'
import { type SavedProgress, savedBatch } from '../../../sdk/client/internal/saved-batch.ts'
import { useAction } from '../../lib/action.ts'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { type BatchDraft, STEP } from './draft.ts'
import { GiveUp } from './give-up.tsx'
import { PaidCount } from './paid-count.tsx'

interface Props {
  session: Session
  saved: SavedProgress
  onOpen(draft: BatchDraft): void
  onClose(): void
}

/** The batch that this browser began. It asks the node nothing until the user opens it. */
export function SavedCard({ session, saved, onOpen, onClose }: Props) {
  const opening = useAction(async (_, step: number) =>
    onOpen({ ...(await savedBatch(session).list()), version: crypto.randomUUID(), step }),
  )
  const isFinished = saved.paid === saved.rows
  return (
    <Card title={saved.title || t`Pasted list`}>
      <PaidCount paid={saved.paid} rows={saved.rows} />
      <ErrorNotice error={opening.error} />
      {saved.isRunning ? (
        <Loading>{t`Another tab is paying this batch.`}</Loading>
      ) : (
        <>
          {!isFinished && <p className="muted">{t`Continuing pays only what is missing.`}</p>}
          <Button primary onClick={() => opening.run(STEP.review)}>
            {isFinished ? t`Show the payments` : t`Continue`}
          </Button>
          {isFinished ? (
            <Button onClick={onClose}>{t`Pay another list`}</Button>
          ) : (
            <div className="row spread">
              <Button quiet onClick={() => opening.run(STEP.list)}>{t`Edit the list`}</Button>
              <GiveUp onConfirm={onClose} />
            </div>
          )}
        </>
      )}
    </Card>
  )
}
