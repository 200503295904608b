import { t } from '@lingui/core/macro'
import { YEAR } from '../../../sdk/client/internal/basics.ts'
import type { Rule } from '../../../sdk/client/internal/policies.ts'
import type { Risk } from '../../flow/views.ts'
import { timeText, waitText } from '../../lib/times.ts'

/** The ways in which money under this rule can be lost, or be out of reach for long. `now` is in Unix seconds. */
export function risksOfRule(rule: Rule, now: number): Risk[] {
  if (rule.kind === 'custom')
    return [
      {
        warning: t`This app cannot tell what this policy allows. If it never says yes, the money is lost.`,
        yes: t`I have checked this policy myself`,
      },
    ]
  if (rule.kind !== 'timelock') return []
  const [wait, opening, end] = [waitText(rule.notBefore - now), timeText(rule.notBefore), timeText(rule.notAfter)]
  const longLock = rule.notBefore - now > YEAR && {
    warning: t`This money unlocks ${wait}. Nobody can release it sooner, not even you.`,
    yes: t`Lock it until ${opening}`,
  }
  const expiry = rule.notAfter > 0 && {
    warning: t`An expiry destroys whatever has not been revealed. It does not come back to you, and nobody can recover it.`,
    yes: t`Destroy it after ${end}`,
  }
  return [longLock, expiry].filter((risk) => risk !== false)
}
