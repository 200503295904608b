import type { Address } from 'viem'
import { deployment } from '../../../../config.ts'
import { formatPeriod, formatTime, formatWait } from '../../../sdk/client/internal/basics.ts'
import { decodeRule, opensAt, type Policy, type Rule } from '../../../sdk/client/internal/policies.ts'

export const ruleOf = (policy: Policy) => decodeRule(deployment, policy)

const secondsUntil = (time: number) => time - Date.now() / 1000

/** A mistyped year is easy to miss in a date, so a future time also says how far off it is. */
export const timeText = (time: number) =>
  secondsUntil(time) > 0 ? `${formatTime(time)} (${formatWait(secondsUntil(time))})` : formatTime(time)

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
    case 'timelock':
      return (
        [
          rule.notBefore > 0 && `Not before ${timeText(rule.notBefore)}.`,
          rule.notAfter > 0 && `Destroyed after ${timeText(rule.notAfter)}.`,
        ]
          .filter(Boolean)
          .join(' ') || 'At any time.'
      )
    case 'destinations':
      return (
        <>
          Only to: <Addresses list={rule.allowed} />
        </>
      )
    case 'witnesses':
      return (
        <>
          Needs approval from {rule.threshold} of: <Addresses list={rule.witnesses} />
        </>
      )
    case 'switch':
      return (
        <>
          Opens after {formatPeriod(rule.period)} without a check-in by: <Addresses list={[rule.owner]} />
        </>
      )
    case 'custom':
      return (
        <>
          A policy that this app does not know, at <code>{rule.policyId}</code>, with the parameters{' '}
          <code>{rule.policyParams}</code>
        </>
      )
  }
}

/** Where a rule stands now, in a few words. `isShut` means that there is nothing to try. */
export function ruleState(
  rule: Rule,
  now: number,
  checkIns: Record<Address, number>,
): { text: string; isShut?: boolean } {
  switch (rule.kind) {
    case 'timelock':
      if (rule.notAfter > 0 && now > rule.notAfter)
        return { text: `Expired on ${formatTime(rule.notAfter)}`, isShut: true }
      if (now < rule.notBefore) return { text: `Locked until ${formatTime(rule.notBefore)}`, isShut: true }
      return { text: rule.notAfter > 0 ? `Reveal it by ${formatTime(rule.notAfter)}, or it is destroyed` : 'Unlocked' }
    case 'destinations':
      return { text: `Only to ${rule.allowed.length} ${rule.allowed.length === 1 ? 'address' : 'addresses'}` }
    case 'witnesses':
      return { text: `Needs ${rule.threshold} of ${rule.witnesses.length} approvals` }
    case 'switch': {
      const opening = opensAt(rule, checkIns[rule.owner])
      return {
        text: now < opening ? `Check in by ${formatTime(opening)}` : `Open to the heir since ${formatTime(opening)}`,
      }
    }
    case 'custom':
      return { text: 'Under a policy that this app does not know' }
  }
}
