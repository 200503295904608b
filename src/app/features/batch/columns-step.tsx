import { plural, t } from '@lingui/core/macro'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { readPublicBatch } from '../../../sdk/client/internal/batch.ts'
import type { BatchReading } from '../../../sdk/client/types.ts'
import { sdkText } from '../../lib/sdk-text.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice, Skeleton } from '../../ui/notice.tsx'
import { ColumnField } from './column-fields.tsx'
import { type BatchDraft, type DraftProps, listOf, readingKey, STEP } from './draft.ts'
import { DecimalMarkQuestion, DefaultToken, RemarkQuestions } from './questions.tsx'

const FAULTS_SHOWN = 20

function Faults({ faults }: Pick<BatchReading, 'faults'>) {
  if (faults.length === 0) return null
  const more = faults.length - FAULTS_SHOWN
  return (
    <Notice tone="error">
      <strong>{t`Put this right first. Nothing was paid.`}</strong>
      <ul className="stack tight">
        {faults.slice(0, FAULTS_SHOWN).map(({ line, message }) => {
          const fault = sdkText(message)
          return <li key={line ?? 0}>{line ? t`Line ${line}: ${fault}` : fault}</li>
        })}
      </ul>
      {more > 0 && <p>{plural(more, { one: 'One more line is wrong.', other: '# more lines are wrong.' })}</p>}
    </Notice>
  )
}

interface Props extends DraftProps {
  account: AccountState
  onRead(rounds: BatchDraft['rounds']): void
}

export function ColumnsStep({ account, draft, edit, onRead }: Props) {
  const { data: reading, ...query } = useQuery({
    queryKey: ['private', 'batch-reading', readingKey(draft)],
    queryFn: ({ signal }) => readPublicBatch(account.session, listOf(draft), { signal }),
    gcTime: 0,
    refetchOnWindowFocus: false,
    placeholderData: keepPreviousData,
  })
  const isWrong = !!query.error || !!reading?.faults.length
  const props = reading && { reading, draft, edit }
  const back = () => edit({ step: STEP.list })
  return (
    <Card title={draft.title || t`Pasted list`} action={<Button small onClick={back}>{t`Back`}</Button>}>
      <ErrorNotice error={query.error} onRetry={query.refetch} />
      {!reading && !query.error && <Skeleton label={t`Reading the list…`} />}
      {props && (
        <>
          <p className="muted">
            {plural(reading.lines, {
              one: 'It has one row. Check what each column means.',
              other: 'It has # rows. Check what each column means.',
            })}
          </p>
          <ColumnField {...props} of="address" />
          <ColumnField {...props} of="amount" />
          {(reading.columns.length > 2 || reading.used.token) && <ColumnField {...props} of="token" />}
          <DefaultToken {...props} view={account.view} />
          <DecimalMarkQuestion {...props} />
          <RemarkQuestions {...props} />
          <Faults faults={reading.faults} />
        </>
      )}
      {isWrong ? (
        <Button primary onClick={back}>{t`Edit the list`}</Button>
      ) : (
        <Button primary disabled={!reading?.rounds || query.isFetching} onClick={() => onRead(reading?.rounds)}>
          {t`Review`}
        </Button>
      )}
    </Card>
  )
}
