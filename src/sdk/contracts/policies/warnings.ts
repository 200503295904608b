import { formatPeriod, formatTime, formatWait, YEAR } from '../../core/time.ts'
import { opensAt } from './judge.ts'
import type { Rule } from './rules.ts'

/** What a user must know before they commit under a rule, because it can cost them the money. */
export function ruleWarnings(rule: Rule, now: number): string[] {
  // A mistyped year is easy to miss in a date, so each also says how far off it is.
  const when = (time: number) => `${formatTime(time)} (${formatWait(time - now)})`
  const warnings: string[] = []
  if (rule.kind === 'timelock' && rule.notBefore > now + YEAR)
    warnings.push(`This locks the money for more than a year, until ${when(rule.notBefore)}. Nobody can lift the lock.`)
  if (rule.kind === 'timelock' && rule.notAfter > 0)
    warnings.push(`Whatever is not revealed by ${when(rule.notAfter)} is destroyed.`)
  if (rule.kind === 'switch')
    warnings.push(
      `Anyone with the link can take the money after ${formatPeriod(rule.period)} without a check-in, first on ${when(opensAt(rule))}.`,
    )
  if (rule.kind === 'custom')
    warnings.push('This is a custom policy, which nobody has checked. If it never allows a reveal, the money is lost.')
  return warnings
}
