import { plural, t } from '@lingui/core/macro'
import { useState } from 'react'
import type { DistributionRow, planDistribution } from '../../../sdk/client/internal/distribution.ts'
import { sumOf } from '../../../sdk/client/internal/transfers.ts'
import { Confirm } from '../../flow/confirm.tsx'
import { UnansweredRequest } from '../../flow/unanswered-request.tsx'
import { useAction } from '../../lib/action.ts'
import { sdkText } from '../../lib/sdk-text.ts'
import { refresh } from '../../shared/runtime.ts'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { currentWallet } from '../../shared/wallet/wallet.tsx'
import { countText } from '../../ui/amounts.ts'
import { Button } from '../../ui/form.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Facts } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'

export type Plan = Awaited<ReturnType<typeof planDistribution>>

const TAGS = {
  open: null,
  begun: <span className="tag">{t`Begun`}</span>,
  paid: <span className="tag good">{t`Paid`}</span>,
  'paid-before': <span className="tag plain">{t`Paid earlier`}</span>,
}

const isDue = ({ status }: DistributionRow) => status === 'open' || status === 'begun'

interface Props {
  token: AppToken
  source: 'wallet' | 'mint'
  plan: Plan
  planAgain(): Promise<Plan>
  onPlan(plan: Plan): void
  onBegin(): void
  onNewRound(): void
  onClose(isDone: boolean): void
}

/** The review of a distribution, which then follows its rows as they are paid. */
export function DistributionRun({ token, source, plan, planAgain, onPlan, onBegin, onNewRound, onClose }: Props) {
  const [line, setLine] = useState<number>()
  const [isDismissed, setDismissed] = useState(false)
  const sending = useAction(async (signal) => {
    onBegin()
    setDismissed(false)
    setLine(undefined)
    try {
      await plan.send(await currentWallet(), { signal, askAgain: isDismissed, onProgress: (now) => setLine(now.line) })
    } catch (error) {
      // The user's word that the wallet holds no request covers only those that a plan has seen.
      await planAgain().then(onPlan, () => {})
      throw error
    } finally {
      refresh()
    }
  })
  const { rows } = plan
  const due = rows.filter(isDue)
  const total = amountText(
    sumOf(due, ({ amount }) => amount),
    token,
  )
  const [paid, all] = [countText(rows.length - due.length), countText(rows.length)]
  const isUnanswered = sending.error?.reason === 'REQUEST_UNANSWERED'
  const wasPaidBefore = line === undefined && rows.every(({ status }) => status === 'paid-before')
  const isReviewing = line === undefined && !sending.busy && !sending.error
  const skipped = isReviewing ? rows.filter(({ status }) => status === 'paid-before').length : 0
  const warning = plan.warnings.map(sdkText).join(' ')
  return (
    <>
      {due.length > 0 ? (
        <div className="lead">
          <Facts
            rows={{
              [source === 'mint' ? t`To mint` : t`To send`]: <Figure>{total}</Figure>,
              [t`Progress`]: t`${paid} of ${all} paid`,
            }}
          />
        </div>
      ) : (
        <Notice tone="success">
          <p>{wasPaidBefore ? t`Every line was paid before.` : t`Every line is paid.`}</p>
        </Notice>
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a list that scrolls must be reachable by keyboard. */}
      <ul className="list" aria-label={t`Payments`} tabIndex={0}>
        {rows.map((row) => (
          <li key={row.line}>
            <span>
              <span className="muted">{row.line}.</span> <code>{row.to}</code>
            </span>
            <span className="figure">
              {amountText(row.amount, token)} {TAGS[row.status]}
            </span>
          </li>
        ))}
      </ul>
      {skipped > 0 && (
        <Notice tone="warning">
          <p>
            {plural(skipped, {
              one: '# line equals a payment that was made earlier under this round’s name, and will be skipped.',
              other: '# lines equal payments that were made earlier under this round’s name, and will be skipped.',
            })}
          </p>
          {!rows.some(({ status }) => status === 'begun') && (
            <Button small onClick={onNewRound}>{t`Pay all again, as a new round`}</Button>
          )}
        </Notice>
      )}
      {isUnanswered ? (
        <UnansweredRequest isDismissed={isDismissed} onChange={setDismissed} />
      ) : (
        <ErrorNotice error={sending.error} money={t`The lines that are paid stay paid, and are not sent again.`} />
      )}
      {sending.busy && (
        <>
          <Loading>{line ? t`Line ${line}: waiting for your wallet and the network…` : t`Checking…`}</Loading>
          <Button onClick={sending.cancel}>{t`Stop`}</Button>
        </>
      )}
      {!sending.busy && due.length > 0 && (
        <>
          <p className="hint">
            {plural(due.length, {
              one: 'Your wallet asks # time. The payment is public, and cannot be taken back.',
              other: 'Your wallet asks # times. The payments are public, and cannot be taken back.',
            })}
          </p>
          <Confirm
            risks={warning && isReviewing ? [{ warning, yes: t`Pay these lines all the same` }] : []}
            withWallet
            disabled={false}
            label={rows.every(({ status }) => status === 'open') ? t`Confirm distribution` : t`Pay the rest`}
            onConfirm={sending.run}
          />
        </>
      )}
      {!sending.busy && due.length === 0 && <Button onClick={() => onClose(true)}>{t`Done`}</Button>}
      {!sending.busy && (due.length > 0 || wasPaidBefore) && (
        <Button quiet onClick={() => onClose(false)}>{t`Back`}</Button>
      )}
    </>
  )
}
