// Mirrors the built-in policies' contracts, so that a spend can be checked without showing it to an RPC node.
import type { Address } from 'viem'
import { formatTime } from '../../core/time.ts'
import type { Rule } from './rules.ts'

type Switch = Extract<Rule, { kind: 'switch' }>

export const opensAt = ({ start, period }: Switch, lastCheckIn = 0) => Math.max(start, lastCheckIn) + period

/** Who can approve a spend under this rule, and how many of them must. */
export function approversOf(rule: Rule): { among: readonly Address[]; needed: number } {
  if (rule.kind === 'witnesses') return { among: rule.witnesses, needed: rule.threshold }
  return rule.kind === 'switch' ? { among: [rule.owner], needed: 1 } : { among: [], needed: 0 }
}

export interface Circumstances {
  time: number
  recipient: Address
  /** Only if it takes a fee. */
  relayer?: Address
  /** Who approved the spend's digest. */
  approvals: readonly Address[]
  lastCheckIn?: number
}

/** Why the rule refuses a spend. Undefined if it allows it, or is not one that we know. */
export function refusalBy(rule: Rule, { time, recipient, relayer, approvals, lastCheckIn }: Circumstances) {
  const { among, needed } = approversOf(rule)
  const approved = new Set(among.filter((address) => approvals.includes(address))).size
  switch (rule.kind) {
    case 'timelock':
      if (rule.notAfter !== 0 && time > rule.notAfter)
        return `This money expired on ${formatTime(rule.notAfter)}, and can never be revealed.`
      return time < rule.notBefore ? `This money is locked until ${formatTime(rule.notBefore)}.` : undefined
    case 'destinations':
      if (!rule.allowed.includes(recipient)) return 'This address is not among those that the rule allows.'
      return relayer && !rule.allowed.includes(relayer)
        ? 'The rule lets no money go to this relayer, so it cannot be paid its fee. Send it from a wallet, or through a relayer that the rule lists.'
        : undefined
    case 'witnesses':
      return approved < needed
        ? `This needs ${needed} ${needed === 1 ? 'approval' : 'approvals'}, and has ${approved}.`
        : undefined
    case 'switch':
      return approved === 0 && time < opensAt(rule, lastCheckIn)
        ? `This opens on ${formatTime(opensAt(rule, lastCheckIn))}, unless its owner checks in again. Until then it needs the owner’s approval.`
        : undefined
    case 'custom':
      return undefined
  }
}
