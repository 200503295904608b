import { PRIVACY_WARNINGS, type PrivacyReport } from '../../sdk/client/internal/accounts.ts'
import { Notice } from '../ui/notice.tsx'

const LEVELS = ['Weak', 'Fair', 'Strong']

export function PrivacyMeter({
  report: { anonymitySet, others, warnings },
  committing,
  isRuled,
}: {
  report: PrivacyReport
  committing: boolean
  isRuled?: boolean
}) {
  const linked = warnings.some((warning) =>
    ['small-crowd', 'submitter-committed', 'recipient-committed'].includes(warning),
  )
  const level = linked ? 0 : warnings.length > 0 || others < 100 ? 1 : 2
  return (
    <section className="stack tight" aria-label="Privacy">
      <div className="row spread">
        <h3>Privacy: {LEVELS[level]}</h3>
        <div className="meter" aria-hidden>
          {LEVELS.map((name, index) => (
            <span key={name} className={index <= level ? 'lit' : undefined} />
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
          {warnings.map((warning) => (
            <p key={warning}>
              <strong>{PRIVACY_WARNINGS[warning][0]}</strong>{' '}
              {isRuled && warning === 'small-crowd'
                ? 'Only money under the very same rule counts.'
                : PRIVACY_WARNINGS[warning][1]}
            </p>
          ))}
        </Notice>
      )}
    </section>
  )
}
