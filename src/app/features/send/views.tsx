import { t } from '@lingui/core/macro'
import type { AccountView } from '../../../sdk/client/internal/accounts.ts'
import { isSpend, type Operation, statusOf, sumOf } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews, Risk } from '../../flow/views.ts'
import { AddContactButton } from '../../shared/account/contact-dialog.tsx'
import type { Tokens } from '../../shared/tokens/tokens.tsx'
import { amountText } from '../../ui/values.tsx'

/** A request link that is opened a second time must not be paid again by mistake. */
function repeatRisks(operation: Operation, view: AccountView, tokens: Tokens): Risk[] {
  if (operation.kind !== 'pay' || !operation.reference) return []
  const { to, token, reference } = operation
  const payments = view.activity.filter(
    (item) => item.kind === 'sent' && item.counterparty === to && item.token === token && item.reference === reference,
  )
  const earlier = sumOf(payments, ({ amount }) => amount) - statusOf(operation, view).delivered
  if (earlier <= 0n) return []
  const paid = amountText(earlier, tokens.at(token))
  return [{ warning: t`You have already paid this recipient ${paid} with the same reference.`, yes: t`Pay it again` }]
}

export const sendViews = (view: AccountView, tokens: Tokens): FlowViews => ({
  facts: (operation) => ({
    [t`Reference`]: operation.kind === 'pay' && operation.reference && <bdi>{operation.reference}</bdi>,
  }),
  risks: (operation) => repeatRisks(operation, view, tokens),
  result: ({ account, operation }) =>
    isSpend(operation) && <AddContactButton session={account.session} address={operation.to} />,
})
