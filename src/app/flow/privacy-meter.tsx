import { plural, t } from '@lingui/core/macro'
import { ShieldAlert, ShieldCheck, ShieldHalf } from 'lucide-react'
import { type PrivacyReport, privacyWords } from '../../sdk/client/internal/accounts.ts'
import type { Operation } from '../../sdk/client/internal/transfers.ts'
import { sdkText } from '../lib/sdk-text.ts'
import type { AppToken } from '../shared/tokens/tokens.tsx'
import { Button } from '../ui/form.tsx'
import { Facts, Fold } from '../ui/layout.tsx'
import { amountText } from '../ui/values.tsx'
import { isCommitKind } from './confirmations.ts'
import { describe } from './describe.ts'
import { privacySentence } from './privacy-sentence.ts'

const RATINGS = {
  weak: { Icon: ShieldAlert, title: t`Privacy: Weak` },
  fair: { Icon: ShieldHalf, title: t`Privacy: Fair` },
  strong: { Icon: ShieldCheck, title: t`Privacy: Strong` },
}

interface Props {
  operation: Operation
  report: PrivacyReport
  token: AppToken
  /** Absent where the amount is not the user's to choose. */
  onAmount?(amount: bigint): void
}

/** A rating and one sentence. The figures and the warnings behind them are folded away. */
export function PrivacyMeter({ operation, report, token, onAmount }: Props) {
  const { rating, anonymitySet, others, warnings, suggestion } = report
  const { Icon, title } = RATINGS[rating]
  const { category, becomesPublic } = describe(operation)
  const isRuled = 'policy' in operation && !!operation.policy
  const shows = isCommitKind(operation.kind) ? 'commit' : category === 'reveal' ? 'recipient' : 'token'
  const better = amountText(suggestion?.amount ?? 0n, token)
  const notes = plural(anonymitySet, { one: '# note', other: '# notes' })
  const count = warnings.length
  return (
    <section className={`stack tight privacy ${rating}`} aria-label={t`Privacy`}>
      <h3 className="row nowrap">
        <Icon size={18} aria-hidden /> {title}
      </h3>
      <p>{privacySentence(report, { shows, isRuled })}</p>
      {onAmount && suggestion && (
        <Button small onClick={() => onAmount(suggestion.amount)}>{t`Use ${better} instead`}</Button>
      )}
      <Fold
        title={
          count > 0
            ? plural(count, { one: '# reason, and what helps', other: '# reasons, and what helps' })
            : t`Details`
        }
      >
        <ul className="stack tight">
          {warnings.map((warning) => {
            const { risk, remedy } = privacyWords(warning, report)
            return (
              <li key={warning}>
                <strong>{sdkText(risk)}</strong>{' '}
                {isRuled && warning === 'small-crowd'
                  ? t`Only money under the very same rule counts.`
                  : sdkText(remedy)}
              </li>
            )
          })}
        </ul>
        <Facts
          rows={{
            [t`Becomes public`]: becomesPublic,
            [t`Anonymity set`]:
              anonymitySet === 0
                ? t`It is the first note of its kind that could be worth as much.`
                : t`${notes} that could be worth as much, ${others} of them other people’s.`,
          }}
        />
      </Fold>
    </section>
  )
}
