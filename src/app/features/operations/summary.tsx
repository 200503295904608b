import type { ReactNode } from 'react'
import type { AccountView } from '../../../sdk/account/view.ts'
import { costOf } from '../../../sdk/operations/fees.ts'
import type { Operation } from '../../../sdk/operations/journal.ts'
import { chain } from '../../runtime.ts'
import { Facts } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'
import { CopyWarning } from '../tokens/token-line.tsx'
import type { AppToken } from '../tokens/tokens.tsx'
import { MONEY_SOURCES } from './describe.ts'

function destination(operation: Operation) {
  if (operation.kind === 'commit' || operation.kind === 'claim') return 'Your private account'
  return operation.kind === 'gift' ? 'Whoever opens the link first' : <code>{operation.to}</code>
}

interface Props {
  operation: Operation
  token: AppToken
  /** With it, fees are those that were really paid. */
  view?: AccountView
  more?: Record<string, ReactNode>
}

export function Summary({ operation, token, view, more }: Props) {
  const { fee, gasDrop, arrives } =
    operation.kind === 'commit' ? { fee: 0n, gasDrop: 0n, arrives: operation.amount } : costOf(operation, view)
  const parts =
    operation.kind === 'reveal'
      ? `: ${operation.steps.map((step) => amountText(step.revealed - (step.fee ?? 0n), token)).join(' + ')}`
      : ''
  return (
    <>
      <CopyWarning token={token} />
      <Facts
        rows={{
          [fee > 0n ? 'Arrives' : 'Amount']: <strong>{amountText(arrives, token)}</strong>,
          'Gas drop': gasDrop > 0n && amountText(gasDrop, chain.nativeCurrency),
          'Unlisted token': !token.listed && <code>{token.address}</code>,
          To: destination(operation),
          'Relayer’s fee': fee > 0n && amountText(fee, token),
          'In all': fee > 0n && `${amountText(arrives + fee, token)} from ${MONEY_SOURCES[operation.kind]}`,
          Plan: operation.steps.length > 1 && `${operation.steps.length} transactions${parts}`,
          ...more,
        }}
      />
    </>
  )
}
