import { t } from '@lingui/core/macro'
import { Download } from 'lucide-react'
import { type AccountView, privateBalances } from '../../../sdk/client/internal/accounts.ts'
import type { BatchPlan } from '../../../sdk/client/types.ts'
import { saveFile } from '../../lib/files.ts'
import { Button } from '../../ui/form.tsx'
import { Success } from '../../ui/headline.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { ShortAmount } from '../../ui/values.tsx'
import { sumText } from './figures.ts'
import { RowList } from './row-list.tsx'
import { Totals } from './totals.tsx'

export const ReportButton = ({ plan, small }: { plan: BatchPlan; small?: boolean }) => (
  <Button small={small} onClick={() => saveFile('ghostlight-batch-report.csv', 'text/csv', plan.report())}>
    <Download size={16} aria-hidden /> {t`Download the report`}
  </Button>
)

/** A batch with every row paid. */
export function Result({ plan, view, onClose }: { plan: BatchPlan; view: AccountView; onClose(): void }) {
  const { rows } = plan
  const balances = privateBalances(view)
  const left = [...new Set(rows.map(({ token }) => token))].map((token) => (
    <p key={token.address}>
      <ShortAmount amount={balances.get(token.address) ?? 0n} token={token} />
    </p>
  ))
  return (
    <>
      <Success title={t`Batch complete`}>
        <Totals rows={rows} amountOf={({ amount }) => amount} />
        {rows.every(({ status }) => status === 'paid-before') && (
          <p className="hint centred">{t`Every row was paid before, so nothing more was sent.`}</p>
        )}
        <Facts rows={{ [t`Relayer’s fees`]: sumText(rows, ({ fee }) => fee), [t`Private balance`]: left }} />
        <div className="row actions">
          <ReportButton plan={plan} />
          <Button primary onClick={onClose}>{t`Done`}</Button>
        </div>
      </Success>
      <Card title={t`Rows`}>
        <RowList rows={rows} />
      </Card>
    </>
  )
}
