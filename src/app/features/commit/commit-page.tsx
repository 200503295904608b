import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { Link, useNavigate, useSearch } from '@tanstack/react-router'
import { useEffect } from 'react'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import { chainTime, NATIVE } from '../../../sdk/client/internal/network.ts'
import { tryPolicy } from '../../../sdk/client/internal/policies.ts'
import { checkCommitAmount, maxCommit, type OperationRequest } from '../../../sdk/client/internal/transfers.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { check } from '../../lib/action.ts'
import { nowIn } from '../../lib/chain-time.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { connection, POLL_MILLISECONDS } from '../../shared/runtime.ts'
import { TokenPicker } from '../../shared/tokens/token-picker.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { Faucet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { Button, Form } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { RuleStep } from '../rules/rule-step.tsx'
import { policyOf } from '../rules/typed-rule.ts'
import { ruledCommitViews } from '../rules/views.tsx'
import { commitDraft } from './draft.ts'

/** A token's page names its token in the address bar. */
function useNamedToken() {
  const { token } = useSearch({ strict: false })
  const navigate = useNavigate()
  useEffect(() => {
    // On the way to another page's link, this page still sees that link's query.
    if (!token || !location.hash.startsWith('#/commit')) return
    commitDraft.clear()
    commitDraft.update({ token })
    navigate({ to: '/commit', replace: true })
  }, [token, navigate])
}

function CommitWizard({ account }: { account: AccountState }) {
  useNamedToken()
  const draft = commitDraft
  const typed = draft.useValue()
  const { address } = useAccount()
  const tokens = useTokens(account.view)
  const token = tokens.find(typed.token) ?? tokens.at(tokens.shown[0]?.address ?? NATIVE)
  const max = useQuery({
    queryKey: ['max-commit', token.address, address],
    queryFn: () => maxCommit(connection, token.address, address as Address, account.view.treeSize),
    enabled: !!address,
    refetchInterval: POLL_MILLISECONDS,
  })
  const amount = check(() => {
    const value = parseTypedAmount(typed.amount, token.decimals)
    if (max.data !== undefined && value > max.data) {
      throw new GhostError(
        'INSUFFICIENT_BALANCE',
        token.address === NATIVE
          ? t`This is more than your wallet holds, after the network fee.`
          : t`This is more than your wallet holds.`,
      )
    }
    checkCommitAmount(value)
    return value
  })

  // The token is fixed by the first keystroke, so that the registry's order cannot change the default under it.
  const edit = (changes: Partial<typeof typed>) => draft.update({ token: token.address, ...changes })

  const { rule } = typed
  const policyAt = (now: number) => policyOf(rule, { token: token.address, owner: address, now })

  async function request(): Promise<OperationRequest> {
    const value = parseTypedAmount(typed.amount, token.decimals)
    const policy = policyAt(await chainTime(connection.client))
    // Refuses an address without code. The parameters are about to be public from this wallet anyway.
    if (policy && rule.kind === 'custom') await tryPolicy(connection, policy, token.address)
    return {
      kind: 'commit',
      token: token.address,
      amount: value,
      payer: address,
      policy,
      forHeir: rule.kind === 'switch',
    }
  }
  const form = {
    steps: typed.ruling ? [t`Details`, t`Rule`] : [t`Details`],
    current: Number(typed.ruling),
    onStep: (step: number) => draft.update({ ruling: step > 0 && !!amount.value }),
  }
  const available = max.data !== undefined && amountText(max.data, token)
  return (
    <OperationWizard
      draft={draft}
      kind="commit"
      account={account}
      token={token}
      request={request}
      form={form}
      views={ruledCommitViews}
      next={rule.kind === 'none' && <Link to="/send" className="button primary">{t`Send some`}</Link>}
    >
      {typed.ruling ? (
        <RuleStep
          typed={rule}
          edit={(changes) => edit({ rule: { ...rule, ...changes } })}
          error={check(() => policyAt(nowIn(account.view))).error}
          onBack={() => edit({ ruling: false })}
          onNext={() => edit({ reviewing: true })}
        />
      ) : (
        <Card>
          <WalletGate why={t`Connect the wallet that holds the tokens.`}>
            <Form onSubmit={() => amount.value && edit(rule.kind === 'none' ? { reviewing: true } : { ruling: true })}>
              <TokenPicker tokens={tokens} token={token} onChange={(next) => edit({ token: next })} />
              <AmountInput
                large
                token={token}
                value={typed.amount}
                onChange={(next) => edit({ amount: next })}
                error={amount.error}
                hint={available && t`Available: ${available}`}
                max={max.data ?? 0n}
              />
              <ErrorNotice background error={max.error} onRetry={max.refetch} />
              {max.data === 0n && <Faucet />}
              <Button type="submit">{rule.kind === 'none' ? t`Review` : t`Go on to the rule`}</Button>
              {rule.kind === 'none' && (
                <Button
                  quiet
                  disabled={!amount.value}
                  onClick={() => edit({ ruling: true })}
                >{t`Add a rule (optional)`}</Button>
              )}
            </Form>
          </WalletGate>
        </Card>
      )}
    </OperationWizard>
  )
}

export const CommitPage = () => (
  <Page title={t`Commit`} lead={t`Move tokens from your wallet into your private account.`}>
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <CommitWizard account={account} />}</Synced>}
    </AccountGate>
  </Page>
)
