import type { ReactNode } from 'react'
import { isMerge, isSpend, type Operation, type Status } from '../../sdk/client/internal/transfers.ts'
import { chain } from '../shared/runtime.ts'
import { CopyWarning } from '../shared/tokens/token-line.tsx'
import type { AppToken } from '../shared/tokens/tokens.tsx'
import { Facts } from '../ui/layout.tsx'
import { amountText } from '../ui/values.tsx'
import { describe } from './describe.ts'
import { arrivedText } from './standing.ts'
import type { FlowViews } from './views.ts'

interface Props {
  operation: Operation
  status: Status
  token: AppToken
  views: FlowViews
  more?: Record<string, ReactNode>
}

function planText(operation: Operation, token: AppToken) {
  const count = operation.steps.length
  if (count < 2) return undefined
  if (!isSpend(operation) || operation.kind === 'merge') return `${count} transactions`
  const merges = operation.steps.filter(isMerge).length
  if (merges > 0)
    return `${count} transactions: ${merges} to merge your notes in private, then one that sends the whole amount`
  const parts = operation.steps.map((step) => amountText(step.delivers, token)).join(' + ')
  return `${count} transactions${describe(operation).category === 'reveal' ? `: ${parts}` : ''}`
}

export function Summary({ operation, status, token, views, more }: Props) {
  const { amount, fee, gasDrop } = status
  const { source } = describe(operation)
  return (
    <>
      <CopyWarning token={token} />
      <Facts
        rows={{
          ...(views.subject?.(operation) ?? {
            [fee > 0n ? 'Arrives' : 'Amount']: <strong>{amountText(amount, token)}</strong>,
            'Already arrived': arrivedText(status, token),
            'Unlisted token': !token.listed && <code>{token.address}</code>,
          }),
          // A forwarder's gas drop is the bridge's fee, and never reaches the recipient.
          'Gas drop': gasDrop > 0n && operation.kind !== 'forward' && amountText(gasDrop, chain.nativeCurrency),
          To:
            views.destination?.(operation) ??
            (isSpend(operation) ? <code>{operation.to}</code> : 'Your private account'),
          ...views.facts?.(operation, status),
          'Relayer’s fee': fee > 0n && amountText(fee, token),
          'In all': fee > 0n && operation.kind !== 'merge' && `${amountText(amount + fee, token)} from ${source}`,
          Plan: planText(operation, token),
          ...more,
        }}
      />
    </>
  )
}
