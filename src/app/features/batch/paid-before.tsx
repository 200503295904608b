import { t } from '@lingui/core/macro'
import { countText } from '../../ui/amounts.ts'
import { Button } from '../../ui/form.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { whenText } from '../../ui/values.tsx'
import { type DraftProps, STEP } from './draft.ts'

/** Only the user knows whether a list that was paid is the same one again, or next month's. */
export function PaidBefore({ draft: { rounds }, edit }: DraftProps) {
  if (!rounds?.last) return null
  const { last, next } = rounds
  const isWhole = last.unpaid === 0
  const [paid, rows] = [countText(last.paid), countText(last.paid + last.unpaid)]
  return (
    <Card
      title={isWhole ? t`You have paid this list` : t`Some rows equal earlier payments`}
      action={<Button small onClick={() => edit({ step: STEP.columns })}>{t`Back`}</Button>}
    >
      <Facts rows={{ [t`Rows paid`]: t`${paid} of ${rows}`, [t`Last payment`]: last.at && whenText(last.at) }} />
      <p className="muted">{t`If this is a new round, such as next month’s payroll, you can pay every row again.`}</p>
      <Button primary={isWhole} onClick={() => edit({ batch: last.batch })}>
        {isWhole ? t`Show the payments` : t`Pay only the rest`}
      </Button>
      <Button onClick={() => edit({ batch: next })}>{t`Pay all again, as a new round`}</Button>
    </Card>
  )
}
