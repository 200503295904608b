import { t } from '@lingui/core/macro'
import { useState } from 'react'
import type { Address } from 'viem'
import { deployment } from '../../../../config.ts'
import { parseRecipient } from '../../../sdk/client/internal/transfers.ts'
import { RepeatWarning, WalletPlanFailure } from '../../flow/wallet-plan.tsx'
import { WalletTransferRun } from '../../flow/wallet-sending.tsx'
import { check } from '../../lib/action.ts'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { WalletGate } from '../../shared/wallet/wallet.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedSupply } from '../../ui/amounts.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Facts } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { useMint } from './use-mint.ts'

interface Props {
  token: AppToken
  owner: Address
  /** All that exists of the token, in wallets and in the pool. */
  supply: bigint
}

export function MintForm({ token, owner, supply }: Props) {
  const [amountInput, setAmountInput] = useState('')
  const [toInput, setToInput] = useState<string>(owner)
  const { state, reviewing, confirm, showForm, giveUp } = useMint(owner, token.address)
  const amount = check(() => parseTypedSupply(amountInput, token.decimals))
  const to = check(() => parseRecipient(toInput, deployment, token.address))

  const review = (discardDamaged: boolean) =>
    amount.value && to.value && reviewing.run({ amount: amount.value, to: to.value, discardDamaged })

  const factsOf = (mint: { amount: bigint; to: Address }) => ({
    [t`Amount`]: <Figure>{amountText(mint.amount, token)}</Figure>,
    [t`To`]: <code>{mint.to}</code>,
  })

  if (state.step === 'send') {
    const { planned, confirmed } = state
    const { transfer } = planned
    function finish() {
      setAmountInput('')
      showForm(transfer.amount)
    }
    return (
      <>
        <h3>{t`Mint in progress`}</h3>
        <div className="lead">
          <Facts rows={factsOf(transfer)} />
        </div>
        <WalletTransferRun
          planned={planned}
          confirmed={confirmed}
          onLanded={finish}
          onGiveUp={() => giveUp(transfer)}
        />
      </>
    )
  }
  if (state.step === 'review') {
    const { planned } = state
    const { transfer } = planned
    return (
      <>
        <h3>{t`Review the mint`}</h3>
        <RepeatWarning planned={planned} />
        <div className="lead">
          <Facts
            rows={{
              ...factsOf(transfer),
              [t`Supply afterwards`]: amountText(supply + (planned.state === 'landed' ? 0n : transfer.amount), token),
            }}
          />
        </div>
        <p className="hint">{t`A mint is public, and you cannot take it back from the recipient.`}</p>
        <WalletGate why={t`Connect your wallet to go on.`}>
          <Button primary onClick={() => confirm(planned)}>{t`Confirm mint`}</Button>
        </WalletGate>
        <Button quiet onClick={() => showForm()}>{t`Back`}</Button>
      </>
    )
  }
  const minted = state.minted !== undefined && amountText(state.minted, token)
  return (
    <>
      <Form onSubmit={() => review(false)}>
        <AmountInput
          label={t`Amount to mint`}
          token={token}
          value={amountInput}
          onChange={(text) => setAmountInput(text)}
          error={amount.error}
        />
        <Field label={t`Mint to`} value={toInput} onChange={setToInput} error={to.error} />
        <Button type="submit" primary={false} disabled={reviewing.busy}>
          {t`Review mint`}
        </Button>
      </Form>
      <WalletPlanFailure error={reviewing.error} onDiscard={() => review(true)} />
      {minted && (
        <Notice tone="success">
          <p>{t`Minted ${minted}.`}</p>
        </Notice>
      )}
    </>
  )
}
