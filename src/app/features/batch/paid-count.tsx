import { t } from '@lingui/core/macro'
import { countText } from '../../ui/amounts.ts'
import { Figure } from '../../ui/headline.tsx'

export function PaidCount(count: { paid: number; rows: number }) {
  const [paid, rows] = [countText(count.paid), countText(count.rows)]
  return (
    <div className="stack tight">
      <p role="status">
        <Figure>{t`${paid} of ${rows} paid`}</Figure>
      </p>
      <progress aria-label={t`Rows paid`} value={count.paid} max={count.rows} />
    </div>
  )
}
