// How policies, items, tickets and passes are shown.
import { formatPeriod, formatTime } from '../sdk/client/internal/cli.ts'
import type { Item, Policy, Title, Transfer } from '../sdk/client/types.ts'
import { amountText } from './terminal.ts'

export function policyText(policy: Policy): string {
  switch (policy.kind) {
    case 'timelock': {
      const { notBefore, notAfter } = policy
      const limits = [
        notBefore > 0 && `not before ${formatTime(notBefore)}`,
        notAfter > 0 && `destroyed after ${formatTime(notAfter)}`,
      ]
      return limits.filter(Boolean).join('; ') || 'at any time'
    }
    case 'destinations':
      return `only to ${policy.allowed.join(', ')}`
    case 'witnesses':
      return `needs approval from ${policy.threshold} of ${policy.witnesses.join(', ')}`
    case 'switch':
      return `opens after ${formatPeriod(policy.period)} without a check-in by ${policy.owner}`
    case 'custom':
      return `custom, at ${policy.policyId}, with the parameters ${policy.policyParams}`
  }
}

export const itemText = ({ standard, amount, tokenId, collection }: Item) =>
  `${standard === 1155 ? `${amount} × ` : ''}item #${tokenId} of ${collection}`

export const titleText = ({ name, issuer }: Title) => `“${name}”, issued by ${issuer}`

/** What a transfer moves, or what a link holds. */
export function subjectText({
  amount,
  token,
  item,
  ticket,
  pass,
  merge,
}: Pick<Transfer, 'amount' | 'token' | 'item' | 'ticket' | 'pass' | 'merge'>) {
  if (merge) return `${merge.notes} notes into one of ${amountText(amount, token)}`
  const title = ticket ?? pass
  if (item) return itemText(item)
  return title ? `${amount} × ${token.name} ${titleText(title)}` : amountText(amount, token)
}
