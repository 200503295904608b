import { plural, t } from '@lingui/core/macro'
import type { BatchRow } from '../../../sdk/client/types.ts'
import { Figure } from '../../ui/headline.tsx'
import { Facts } from '../../ui/layout.tsx'
import { sumTexts } from './figures.ts'

function recipientsText(rows: BatchRow[]) {
  const count = new Set(rows.map(({ to }) => to)).size
  const payments = rows.length
  return count === payments
    ? plural(count, { one: '# recipient', other: '# recipients' })
    : plural(count, { one: `# recipient, in ${payments} payments`, other: `# recipients, in ${payments} payments` })
}

/** What a review and a result lead with. */
export const Totals = ({ rows, amountOf }: { rows: BatchRow[]; amountOf(row: BatchRow): bigint }) => (
  <div className="lead">
    <Facts
      rows={{
        [t`Total`]: sumTexts(rows, amountOf).map((text) => <Figure key={text}>{text}</Figure>),
        [t`To`]: <strong>{recipientsText(rows)}</strong>,
      }}
    />
  </div>
)
