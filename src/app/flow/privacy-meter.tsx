import { Fragment } from 'react'
import { PRIVACY_RATINGS, type PrivacyReport, privacyWords } from '../../sdk/client/internal/accounts.ts'
import type { AppToken } from '../shared/tokens/tokens.tsx'
import { Button } from '../ui/form.tsx'
import { Notice } from '../ui/notice.tsx'
import { amountText } from '../ui/values.tsx'

const LEVELS = Object.keys(PRIVACY_RATINGS)

interface Props {
  report: PrivacyReport
  token: AppToken
  committing: boolean
  isRuled: boolean
  /** Absent where the amount is not the user's to choose. */
  onAmount?(amount: bigint): void
}

export function PrivacyMeter({ report, token, committing, isRuled, onAmount }: Props) {
  const { rating, anonymitySet, others, warnings, suggestion } = report
  return (
    <section className="stack tight" aria-label="Privacy">
      <div className="row spread">
        <h3>Privacy: {PRIVACY_RATINGS[rating]}</h3>
        <div className="meter" aria-hidden>
          {LEVELS.map((name, index) => (
            <span key={name} className={index <= LEVELS.indexOf(rating) ? 'lit' : undefined} />
          ))}
        </div>
      </div>
      <p className="muted">
        {anonymitySet === 0
          ? 'It is the first note of its kind that could be worth as much.'
          : `It ${committing ? 'joins' : 'hides among'} ${anonymitySet} ${anonymitySet === 1 ? 'note' : 'notes'} that could be worth as much, ${others} of them other people’s.`}
      </p>
      {warnings.length > 0 && (
        <Notice tone="warning">
          {warnings.map((warning) => {
            const { risk, remedy } = privacyWords(warning, report)
            return (
              <Fragment key={warning}>
                <p>
                  <strong>{risk}</strong>{' '}
                  {isRuled && warning === 'small-crowd' ? 'Only money under the very same rule counts.' : remedy}
                </p>
                {onAmount && warning === suggestion?.clears.at(-1) && (
                  <Button small onClick={() => onAmount(suggestion.amount)}>
                    Use {amountText(suggestion.amount, token)} instead
                  </Button>
                )}
              </Fragment>
            )
          })}
        </Notice>
      )}
    </section>
  )
}
