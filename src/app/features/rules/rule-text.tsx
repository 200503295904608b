import { plural, t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import type { Address } from 'viem'
import { deployment } from '../../../../config.ts'
import { decodeRule, opensAt, type Policy, type Rule } from '../../../sdk/client/internal/policies.ts'
import { periodText, timeText, waitText } from '../../lib/times.ts'

export const ruleOf = (policy: Policy) => decodeRule(deployment, policy)

const secondsUntil = (time: number) => time - Date.now() / 1000

/** A mistyped year is easy to miss in a date, so a future time also says how far off it is. */
export function timeAndWait(seconds: number) {
  const [time, wait] = [timeText(seconds), waitText(secondsUntil(seconds))]
  return secondsUntil(seconds) > 0 ? t`${time} (${wait})` : time
}

const Addresses = ({ list }: { list: readonly Address[] }) => (
  <ul>
    {[...new Set(list)].map((address) => (
      <li key={address}>
        <code>{address}</code>
      </li>
    ))}
  </ul>
)

/** A rule in full. */
export function RuleText({ rule }: { rule: Rule }) {
  switch (rule.kind) {
    case 'timelock': {
      const [opening, end] = [timeAndWait(rule.notBefore), timeAndWait(rule.notAfter)]
      const limits = [rule.notBefore > 0 && t`Not before ${opening}.`, rule.notAfter > 0 && t`Destroyed after ${end}.`]
      return limits.filter(Boolean).join(' ') || t`At any time.`
    }
    case 'destinations':
      return (
        <>
          {t`Only to:`} <Addresses list={rule.allowed} />
        </>
      )
    case 'witnesses': {
      const { threshold } = rule
      return (
        <>
          {t`Needs approval from ${threshold} of:`} <Addresses list={rule.witnesses} />
        </>
      )
    }
    case 'switch': {
      const period = periodText(rule.period)
      return (
        <>
          {t`Opens after ${period} without a check-in by:`} <Addresses list={[rule.owner]} />
        </>
      )
    }
    case 'custom': {
      const { policyId, policyParams } = rule
      return (
        <Trans>
          A policy that this app does not know, at <code>{policyId}</code>, with the parameters{' '}
          <code>{policyParams}</code>
        </Trans>
      )
    }
  }
}

/** Where a rule stands now, in a few words. `isShut` means that there is nothing to try. */
export function ruleState(
  rule: Rule,
  now: number,
  checkIns: Record<Address, number>,
): { text: string; isShut?: boolean } {
  switch (rule.kind) {
    case 'timelock': {
      const [opening, end] = [timeText(rule.notBefore), timeText(rule.notAfter)]
      if (rule.notAfter > 0 && now > rule.notAfter) return { text: t`Expired on ${end}`, isShut: true }
      if (now < rule.notBefore) return { text: t`Locked until ${opening}`, isShut: true }
      return { text: rule.notAfter > 0 ? t`Reveal it by ${end}, or it is destroyed` : t`Unlocked` }
    }
    case 'destinations': {
      const count = rule.allowed.length
      return { text: plural(count, { one: 'Only to # address', other: 'Only to # addresses' }) }
    }
    case 'witnesses': {
      const [threshold, count] = [rule.threshold, rule.witnesses.length]
      return { text: t`Needs ${threshold} of ${count} approvals` }
    }
    case 'switch': {
      const opening = opensAt(rule, checkIns[rule.owner])
      const time = timeText(opening)
      return { text: now < opening ? t`Check in by ${time}` : t`Open to the heir since ${time}` }
    }
    case 'custom':
      return { text: t`Under a policy that this app does not know` }
  }
}
