import { formatTime, formatWait, YEAR } from '../../../sdk/client/internal/basics.ts'
import type { Rule } from '../../../sdk/client/internal/policies.ts'
import type { Risk } from '../../flow/views.ts'

/** The ways in which money under this rule can be lost, or be out of reach for long. `now` is in Unix seconds. */
export function risksOfRule(rule: Rule, now: number): Risk[] {
  if (rule.kind === 'custom')
    return [
      {
        warning: 'This app cannot tell what this policy allows. If it never says yes, the money is lost.',
        yes: 'I have checked this policy myself',
      },
    ]
  if (rule.kind !== 'timelock') return []
  const wait = rule.notBefore - now
  const longLock = wait > YEAR && {
    warning: `This money unlocks ${formatWait(wait)}. Nobody can release it sooner, not even you.`,
    yes: `Lock it until ${formatTime(rule.notBefore)}`,
  }
  const expiry = rule.notAfter > 0 && {
    warning:
      'An expiry destroys whatever has not been revealed. It does not come back to you, and nobody can recover it.',
    yes: `Destroy it after ${formatTime(rule.notAfter)}`,
  }
  return [longLock, expiry].filter((risk) => risk !== false)
}
