import type { ReactNode } from 'react'
import { deployment } from '../../../../config.ts'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import {
  type Forwarding,
  type OperationRequest,
  parseRecipient,
  type Quote,
} from '../../../sdk/client/internal/transfers.ts'
import type { Draft } from '../../flow/draft.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { check } from '../../lib/action.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { AmountField, useSpendAmount } from '../spend/amount.tsx'
import { forwardViews } from './views.tsx'

interface Props {
  draft: Draft
  account: AccountState
  token: AppToken
  /** Undefined while it is not known yet. */
  forwarding: Forwarding | undefined
  /** The fields that choose the token. */
  children: ReactNode
}

/** A reveal that a forwarder sends on, over the bridge or out of a wrapper. */
export function ForwardWizard({ draft, account, token, forwarding, children }: Props) {
  const typed = draft.useValue()
  const to = check(() => parseRecipient(typed.to, deployment, token.address))
  const amount = useSpendAmount(
    account,
    token,
    typed,
    forwarding && to.value ? { kind: 'forward', to: to.value, forwarding } : undefined,
    { forwarding },
  )
  const edit = (changes: Partial<typeof typed>) => draft.update({ token: token.address, ...changes })
  function request(quote?: Quote): OperationRequest {
    if (!forwarding)
      throw new GhostError('ROUTE_UNSAFE', 'The route could not be checked. Go back to see why.', { retryable: true })
    return { kind: 'forward', token: token.address, amount: amount.at(quote), to: typed.to, forwarding }
  }
  return (
    <OperationWizard
      draft={draft}
      kind="forward"
      account={account}
      token={token}
      request={request}
      views={forwardViews}
      forwarding={forwarding ?? 'unknown'}
    >
      <Card>
        <Form onSubmit={() => !amount.error && !to.error && edit({ reviewing: true })}>
          {children}
          <AmountField token={token} amount={amount} edit={edit} />
          <Field
            label="Recipient"
            placeholder="0x…"
            value={typed.to}
            onChange={(next) => edit({ to: next })}
            error={to.error}
            hint="A new address, with no tie to your wallet, hides the most."
          />
          <Button type="submit" disabled={!forwarding}>
            Review
          </Button>
        </Form>
      </Card>
    </OperationWizard>
  )
}
