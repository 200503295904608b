import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import type { ReactNode } from 'react'
import type { Address } from 'viem'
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
import { useArrivalUnit } from './assets.ts'
import { forwardViews } from './views.tsx'

interface Props {
  draft: Draft
  account: AccountState
  token: AppToken
  /** Undefined while it is not known yet. */
  forwarding: Forwarding | undefined
  /** The address of the ERC-20 that the recipient gets. */
  asset: Address
  /** The fields that choose the token. */
  children: ReactNode
}

/** A reveal that a forwarder sends on, over the bridge or out of a wrapper. */
export function ForwardWizard({ draft, account, token, forwarding, asset, children }: Props) {
  const typed = draft.useValue()
  const arrivalUnit = useArrivalUnit()
  const symbol = forwarding && arrivalUnit(token, forwarding).symbol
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
      throw new GhostError('ROUTE_UNSAFE', t`The route could not be checked. Go back to see why.`, { retryable: true })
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
          {symbol && (
            <p className="hint">
              <Trans>
                The recipient gets {symbol}, the token at <code>{asset}</code>.
              </Trans>
            </p>
          )}
          <AmountField token={token} amount={amount} edit={edit} />
          <Field
            label={t`Recipient`}
            placeholder="0x…"
            value={typed.to}
            onChange={(next) => edit({ to: next })}
            error={to.error}
            hint={t`A new address, with no tie to your wallet, hides the most.`}
          />
          <Button type="submit" disabled={!forwarding}>{t`Review`}</Button>
        </Form>
      </Card>
    </OperationWizard>
  )
}
