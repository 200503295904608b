import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import { checkCommitAmount, type Operation, unfinished } from '../../../sdk/client/internal/transfers.ts'
import { ReviewScreen } from '../../flow/review.tsx'
import { Run } from '../../flow/run.tsx'
import { check } from '../../lib/action.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { WalletGate } from '../../shared/wallet/wallet.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { amountInputText, parseTypedAmount, roundUp } from '../../ui/amounts.ts'
import { Button, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'

export interface Commit {
  token: AppToken
  amount: bigint
}

interface OfferProps {
  account: AccountState
  token: AppToken
  missing: bigint
  onCommit(commit: Commit): void
}

/** Asks no node about the wallet's balance: that would name the token of a transfer that may only be mistyped. */
export function CommitOffer({ account, token, missing, onCommit }: OfferProps) {
  const [typed, setTyped] = useState<string>()
  // A round amount hides better than the very amount that is about to be sent.
  const text = typed ?? amountInputText(roundUp(missing, 2), token.decimals)
  const { value: amount, error } = check(() => {
    const parsed = parseTypedAmount(text, token.decimals)
    checkCommitAmount(parsed)
    return parsed
  })
  const begun = unfinished(account.operations, account.view).find(
    (operation) => operation.kind === 'commit' && operation.token === token.address && !operation.policy,
  )
  if (begun) {
    const earlier = amountText(begun.amount, token)
    return (
      <Card title={t`Add money to send this`}>
        <p className="muted">{t`Your commit of ${earlier} is not finished, and may still arrive.`}</p>
        <Button primary onClick={() => onCommit({ token, amount: begun.amount })}>{t`Continue that commit`}</Button>
      </Card>
    )
  }
  const lacking = amountText(missing, token)
  return (
    <Card title={t`Add money to send this`}>
      <p className="muted">{t`Your private account needs ${lacking} more. Commit it from your wallet, and this transfer comes next.`}</p>
      <WalletGate why={t`Connect the wallet that holds the tokens.`}>
        <Form onSubmit={() => amount && onCommit({ token, amount })}>
          <AmountInput
            label={t`Amount to commit`}
            token={token}
            value={text}
            onChange={setTyped}
            error={error}
            hint={typed === undefined && t`Rounded up, since a round amount hides better. The rest stays yours.`}
          />
          <Button type="submit">{t`Commit first`}</Button>
        </Form>
      </WalletGate>
    </Card>
  )
}

interface Props {
  account: AccountState
  commit: Commit
  /** Called with nothing if the user goes back. */
  onChange(commit?: Commit): void
  onDone(): void
}

/** A commit that is reviewed and sent below the form of the transfer that needs it. */
export function CommitFirst({ account, commit: { token, amount }, onChange, onDone }: Props) {
  const { address: payer } = useAccount()
  const [confirmed, setConfirmed] = useState<Operation>()
  if (!confirmed)
    return (
      <ReviewScreen
        key={amount}
        title={t`First, commit`}
        session={account.session}
        kind="commit"
        token={token}
        request={() => ({ kind: 'commit', token: token.address, amount, payer })}
        onConfirm={setConfirmed}
        onBack={() => onChange()}
      />
    )
  const operation = account.operations.find(({ id }) => id === confirmed.id) ?? confirmed
  return (
    <Run account={account} operation={operation} confirmed={confirmed} onStopped={() => onChange()} onDone={onDone}>
      {null}
    </Run>
  )
}
