import { t } from '@lingui/core/macro'
import type { AccountView } from '../../../sdk/client/internal/accounts.ts'
import { isSpend, type Operation, sumOf } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews, Risk } from '../../flow/views.ts'
import { AddContactButton } from '../../shared/account/contact-dialog.tsx'

/** A request link that is opened a second time must not be paid again by mistake. */
function repeatRisks(operation: Operation, { activity }: AccountView): Risk[] {
  if (operation.kind !== 'pay' || !operation.reference) return []
  const { to, token, reference, amount } = operation
  const earlier = activity.filter(
    (item) => item.kind === 'sent' && item.counterparty === to && item.token === token && item.reference === reference,
  )
  if (sumOf(earlier, (item) => item.amount) < amount) return []
  return [{ warning: t`You have already paid this recipient as much with the same reference.`, yes: t`Pay it again` }]
}

export const sendViews = (view: AccountView): FlowViews => ({
  facts: (operation) => ({
    [t`Reference`]: operation.kind === 'pay' && operation.reference && <bdi>{operation.reference}</bdi>,
  }),
  risks: (operation) => repeatRisks(operation, view),
  result: ({ account, operation }) =>
    isSpend(operation) && <AddContactButton session={account.session} address={operation.to} />,
})
