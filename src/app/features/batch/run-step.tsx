import { plural, t } from '@lingui/core/macro'
import { useEffect } from 'react'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import type { BatchRow } from '../../../sdk/client/types.ts'
import { STAGE_NAMES } from '../../flow/describe.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { keepProverWarm } from '../../shared/runtime.ts'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { STEP } from './draft.ts'
import { countInDoubt, isPaid } from './figures.ts'
import { GiveUp } from './give-up.tsx'
import { PaidCount } from './paid-count.tsx'
import { ReportButton, Result } from './result.tsx'
import { RowList } from './row-list.tsx'
import { isOwnFault } from './stops.ts'
import { type ConfirmedBatch, useBatchRun } from './use-batch-run.ts'

const hasFailed = ({ error }: BatchRow) => !!error && isOwnFault(error)

function doubtText(count: number) {
  if (count === 0) return ''
  return plural(count, {
    one: 'One payment was handed over and may still arrive, so do not make it another way.',
    other: '# payments were handed over and may still arrive, so do not make them another way.',
  })
}

/** The SDK's words ask the user to try again, and say what has arrived by a reading that is out of date. */
const reworded = ({ code, details, cause }: GhostError) =>
  new GhostError(code, details.service ? t`The relayer is not available.` : t`The network does not answer.`, { cause })

function Stopped({ rows, error }: { rows: BatchRow[]; error: GhostError | undefined }) {
  const failed = rows.filter(hasFailed).length
  const money = `${doubtText(countInDoubt(rows))} ${t`Continuing pays only what is missing.`}`
  const hasFeeRisen = error?.code === 'FEE_TOO_HIGH'
  const shown = hasFeeRisen ? new GhostError(error.code, t`The relayer asks more than the review allowed.`) : error
  if (shown) return <ErrorNotice error={shown} money={money} />
  return (
    <Notice tone={failed > 0 ? 'warning' : 'info'}>
      <p>
        {failed > 0 && plural(failed, { one: 'One row failed.', other: '# rows failed.' })} {money}
      </p>
    </Notice>
  )
}

interface Props extends ConfirmedBatch {
  account: AccountState
  onLeave(step: number): void
  onClose(): void
}

export function RunStep({ account, onLeave, onClose, ...confirmed }: Props) {
  const { plan } = confirmed
  const { progress, outage, isRunning, error, pause, ...count } = useBatchRun(account.session, confirmed)
  useEffect(() => (isRunning ? keepProverWarm() : undefined), [isRunning])
  if (!isRunning && count.paid === count.rows) return <Result plan={plan} view={account.view} onClose={onClose} />
  const needsLook = (row: BatchRow) => Number(!isPaid(row) && (hasFailed(row) || row.mayStillArrive))
  return (
    <>
      <Card title={isRunning ? t`Batch under way` : t`Batch not finished`}>
        <PaidCount {...count} />
        {isRunning ? (
          <>
            {outage ? (
              <ErrorNotice
                error={reworded(outage.error)}
                money={`${doubtText(outage.inDoubt)} ${t`The batch goes on by itself as soon as it can.`}`}
              />
            ) : (
              <Loading>{STAGE_NAMES[progress?.stage ?? 'syncing']}</Loading>
            )}
            <p className="hint">{t`Leaving this page pauses the batch. You can continue it later.`}</p>
            <Button onClick={pause}>{t`Pause`}</Button>
          </>
        ) : (
          <>
            <Stopped rows={plan.rows} error={error} />
            <Button primary onClick={() => onLeave(STEP.review)}>{t`Continue`}</Button>
            <div className="row spread">
              <Button quiet onClick={() => onLeave(STEP.list)}>{t`Edit the list`}</Button>
              <GiveUp onConfirm={onClose} />
            </div>
          </>
        )}
      </Card>
      <Card title={t`Rows`} action={!isRunning && <ReportButton small plan={plan} />}>
        <RowList
          rows={isRunning ? plan.rows : plan.rows.toSorted((a, b) => needsLook(b) - needsLook(a))}
          activeLine={isRunning ? progress?.line : undefined}
        />
      </Card>
    </>
  )
}
