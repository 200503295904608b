// What a list leaves open besides its columns.
import { t } from '@lingui/core/macro'
import { type AccountView, privateBalances } from '../../../sdk/client/internal/accounts.ts'
import type { BatchQuestion, BatchReading } from '../../../sdk/client/types.ts'
import { tokenLabel, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Choices, Select } from '../../ui/form.tsx'
import { Notice } from '../../ui/notice.tsx'
import { withIgnored } from './column-choices.ts'
import { columnName } from './column-fields.tsx'
import type { DraftProps } from './draft.ts'

type Props = DraftProps & { reading: BatchReading }

const questionsAbout = <About extends BatchQuestion['about']>({ questions }: BatchReading, about: About) =>
  questions.filter((question): question is BatchQuestion & { about: About } => question.about === about)

export function DefaultToken({ reading, draft, edit, view }: Props & { view: AccountView }) {
  const tokens = useTokens(view)
  const isAsked = questionsAbout(reading, 'defaultToken').length > 0
  if (!isAsked && !draft.token) return null
  const addresses = new Set([...privateBalances(view).keys(), ...tokens.shown.map(({ address }) => address)])
  const options = [...addresses].map((address): [string, string] => [address, tokenLabel(tokens.at(address))])
  return (
    <Select
      label={reading.used.token ? t`Token for rows that name none` : t`Pay in`}
      value={draft.token ?? ''}
      onChange={(token) => edit({ token })}
      options={draft.token ? options : [['', t`Choose…`], ...options]}
    />
  )
}

export function DecimalMarkQuestion({ reading, draft, edit }: Props) {
  const example = questionsAbout(reading, 'decimalMark')[0]?.example
  if (!example && !draft.decimalMark) return null
  return (
    <div className="stack tight">
      {example && (
        <p className="batch-doubt" role="status">
          {t`“${example}” can be read in two ways, one a thousand times the other.`}
        </p>
      )}
      <Choices
        stacked
        label={t`How does this list write decimals?`}
        value={draft.decimalMark as '.' | ','}
        onChange={(decimalMark) => edit({ decimalMark })}
        options={{
          '.': t`With a point: 1,500 is fifteen hundred`,
          ',': t`With a comma: 1,500 is one and a half`,
        }}
      />
    </div>
  )
}

export const RemarkQuestions = ({ reading, draft, edit }: Props) =>
  questionsAbout(reading, 'remark').map(({ column, example }) => {
    const name = columnName(reading, column)
    return (
      <Notice key={column} tone="warning">
        <p>{t`“${name}” holds “${example}”. If that changes who is paid or how much, edit the list.`}</p>
        <Button small onClick={() => edit({ columns: withIgnored(draft.columns, [column]) })}>
          {t`It is only a remark`}
        </Button>
      </Notice>
    )
  })
