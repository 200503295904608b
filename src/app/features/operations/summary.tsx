import type { ReactNode } from 'react'
import type { Operation } from '../../../sdk/operations/journal.ts'
import { Facts } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'
import type { AppToken } from '../tokens/tokens.tsx'

function destination(operation: Operation) {
  if (operation.kind === 'commit' || operation.kind === 'claim') return 'Your private account'
  return operation.kind === 'gift' ? 'Whoever opens the link first' : <code>{operation.to}</code>
}

export function Summary({
  operation,
  token,
  more,
}: {
  operation: Operation
  token: AppToken
  more?: Record<string, ReactNode>
}) {
  const parts =
    operation.kind === 'reveal'
      ? `: ${operation.steps.map(({ revealed }) => amountText(revealed, token)).join(' + ')}`
      : ''
  return (
    <Facts
      rows={{
        Amount: <strong>{amountText(operation.amount, token)}</strong>,
        'Unlisted token': !token.listed && <code>{token.address}</code>,
        To: destination(operation),
        Plan: operation.steps.length > 1 && `${operation.steps.length} transactions${parts}`,
        ...more,
      }}
    />
  )
}
