import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import { GhostError, parseAddress } from '../../../sdk/client/internal/basics.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { createWrapper, findWrappable } from '../../../sdk/client/internal/tokens.ts'
import type { OperationRequest } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews } from '../../flow/views.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { check, useAction } from '../../lib/action.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { connection, devnet, refresh } from '../../shared/runtime.ts'
import { type AppToken, addToken, usePublicBalance, useTokens } from '../../shared/tokens/tokens.tsx'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { arrivalUnit } from '../forward/assets.ts'
import { wrapDraft } from './drafts.ts'

const viewsFor = (token: AppToken): FlowViews => ({
  facts: (operation, { amount }) =>
    operation.kind === 'wrap'
      ? {
          [t`Your wallet pays`]: amountText(amount, arrivalUnit(token, { action: 'unwrap', domain: 0 })),
          [t`Wraps`]: <code>{operation.wrapping.underlying}</code>,
        }
      : undefined,
})

/** Wrap and commit. */
export function WrapWizard({ account }: { account: AccountState }) {
  const draft = wrapDraft
  const typed = draft.useValue()
  const { address: wallet } = useAccount()
  const address = check(() => parseAddress(typed.token))
  const find = () => findWrappable(connection, parseAddress(typed.token))
  const found = useQuery({ queryKey: ['wrappable', address.value], queryFn: find, enabled: !!address.value })
  const { underlying, wrapping } = found.data ?? {}
  const held = usePublicBalance(address.value ?? NATIVE, !!underlying).data
  const tokens = useTokens(account.view)
  const token = tokens.at(wrapping?.token ?? NATIVE)
  // A new wrapper's token takes a moment to reach the account, and the review needs its decimals.
  const isKnown = !!wrapping && !!tokens.find(wrapping.token)
  const amount = check(() => parseTypedAmount(typed.amount, underlying?.decimals ?? 0))
  const available = underlying && held !== undefined && amountText(held, underlying)
  const creating = useAction(async (signal) =>
    createWrapper(connection, await currentWallet(), address.value as Address, { signal }).then(refresh),
  )

  async function request(): Promise<OperationRequest> {
    const now = await find()
    if (!now.wrapping) throw new GhostError('INVALID_INPUT', t`This token has no wrapper yet. Go back to create it.`)
    const value = parseTypedAmount(typed.amount, now.underlying.decimals)
    addToken(now.wrapping.token)
    return { kind: 'wrap', wrapping: now.wrapping, amount: value, payer: wallet }
  }
  return (
    <OperationWizard
      draft={draft}
      kind="wrap"
      account={account}
      token={token}
      request={request}
      views={viewsFor(token)}
    >
      <Card>
        <WalletGate why={t`Connect the wallet that holds the tokens.`}>
          <Form onSubmit={() => isKnown && amount.value && draft.update({ reviewing: true })}>
            <Field
              label={t`Token’s address`}
              placeholder="0x…"
              value={typed.token}
              onChange={(next) => draft.update({ token: next })}
              error={address.error}
              hint={underlying && `${underlying.symbol} · ${underlying.name}`}
            />
            {devnet?.plainToken && !typed.token && (
              <Button
                small
                onClick={() => draft.update({ token: devnet?.plainToken })}
              >{t`Use the faucet’s DAI (devnet only)`}</Button>
            )}
            {found.isLoading && <Loading>{t`Looking at the token…`}</Loading>}
            <ErrorNotice error={found.error ?? creating.error} />
            {underlying && !wrapping && (
              <Notice>
                <p>{t`Nobody has wrapped this token yet. Anyone can create its one wrapper, which has no owner. Do not wrap a token whose balances change by themselves.`}</p>
                <Button primary disabled={creating.busy} onClick={creating.run}>{t`Create the wrapper`}</Button>
              </Notice>
            )}
            {underlying && wrapping && (
              <>
                <AmountInput
                  large
                  token={underlying}
                  value={typed.amount}
                  onChange={(next) => draft.update({ amount: next })}
                  error={amount.error}
                  hint={available && t`Available: ${available}`}
                  max={held ?? 0n}
                />
                <Button type="submit" disabled={!isKnown}>{t`Review`}</Button>
              </>
            )}
          </Form>
        </WalletGate>
      </Card>
    </OperationWizard>
  )
}
