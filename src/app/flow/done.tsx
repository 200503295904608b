import { t } from '@lingui/core/macro'
import type { ReactNode } from 'react'
import { privateBalances } from '../../sdk/client/internal/accounts.ts'
import { Success } from '../ui/headline.tsx'
import { Card } from '../ui/layout.tsx'
import { amountText, CopyButton, shorten } from '../ui/values.tsx'
import { describe } from './describe.ts'
import { runStateOf } from './standing.ts'
import { Summary } from './summary.tsx'
import type { FlowViews, TransferProps } from './views.ts'

/** A transfer that has landed: its last transaction, the balance that it leaves, and in `children` what to do next. */
export function Done({ views, children, ...transfer }: TransferProps & { views: FlowViews; children: ReactNode }) {
  const { account, operation, status, token } = transfer
  const { name } = describe(operation)
  const transaction = status.transactions.at(-1)
  // A link's account, money under a rule and an application's notes are no part of the user's balance.
  const hasBalance = !('leaf' in operation || 'label' in operation || ('policy' in operation && operation.policy))
  const more = {
    [t`Private balance now`]: hasBalance && amountText(privateBalances(account.view).get(token.address) ?? 0n, token),
    [t`Transaction`]: transaction && (
      <span className="row nowrap copyable">
        <code title={transaction}>{shorten(transaction)}</code>
        <CopyButton icon text={transaction} label={t`Copy the transaction’s hash`} />
      </span>
    ),
  }
  const isWaiting = runStateOf(operation, status, account.view).isWaitingInForwarder
  const Frame = isWaiting ? Card : Success
  return (
    <Frame title={isWaiting ? t`Revealed, but not yet sent on` : t`${name} complete`}>
      {views.headline?.(transfer)}
      <Summary operation={operation} status={status} token={token} views={views} more={more} />
      {views.result?.(transfer)}
      {children}
    </Frame>
  )
}
