import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { bytesToBigInt } from 'viem'
import { useAccount } from 'wagmi'
import { randomBytes } from '../../../sdk/client/internal/basics.ts'
import type { Launch } from '../../../sdk/client/internal/tokens.ts'
import { WalletGate } from '../../shared/wallet/wallet.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Skeleton } from '../../ui/notice.tsx'
import { Steps } from '../../ui/steps.tsx'
import { AddressStep } from './address-step.tsx'
import { checkDetails, draft } from './draft.ts'
import { LaunchStep, Ready } from './launch-step.tsx'
import { ReviewStep } from './review-step.tsx'
import { useAddress } from './use-address.ts'
import './deploy.css'

const STEPS = [t`Details`, t`Address`, t`Review`, t`Deploy`]

function DetailsStep() {
  const typed = draft.useValue()
  const { details, unit, errors } = checkDetails(typed)
  const field = (name: keyof typeof errors) => ({
    value: typed[name],
    error: errors[name],
    onChange: (text: string) => draft.update({ [name]: text, step: 0 }),
  })
  const suggestion = /^[^g\s]/.test(typed.symbol.trim()) ? `g${typed.symbol.trim()}` : undefined
  const symbol = suggestion?.slice(0, 12) ?? ''
  return (
    <Card>
      <Form onSubmit={() => details && draft.update({ step: 1, randomNonce: bytesToBigInt(randomBytes(8)) })}>
        <Field label={t`Name`} {...field('name')} />
        <Field
          label={t`Symbol`}
          {...field('symbol')}
          hint={t`Ghost tokens usually start with g, as in gUSDC.`}
          action={
            suggestion && <Button onClick={() => draft.update({ symbol: suggestion })}>{t`Use ${symbol}`}</Button>
          }
        />
        <AmountInput
          label={t`First supply`}
          token={unit}
          {...field('supply')}
          hint={t`Optional. You can mint more later.`}
        />
        <Field label={t`Decimals`} inputMode="numeric" {...field('decimals')} />
        <Button type="submit">{t`Choose an address`}</Button>
      </Form>
    </Card>
  )
}

const goTo = (step: number) => draft.update({ step })

export function DeployPage() {
  const typed = draft.useValue()
  const { details } = checkDetails(typed)
  const { code, job, launch, saltError } = useAddress(details, useAccount().address)
  // Not stored: after a reload or in another tab, the wallet is asked for nothing until the user says so.
  const [confirmed, setConfirmed] = useState<Launch>()
  const step = details ? Math.min(typed.step, job && !launch ? 1 : 2) : 0
  function confirm() {
    setConfirmed(launch)
    draft.update({ launch, sent: undefined })
  }
  let screen = <DetailsStep />
  if (typed.launch && typed.isFinished) screen = <Ready launch={typed.launch} />
  else if (typed.launch) screen = <LaunchStep launch={typed.launch} isConfirmed={typed.launch === confirmed} />
  else if (step > 0) {
    screen = (
      <Card title={STEPS[step]} action={<Button small onClick={() => goTo(step - 1)}>{t`Back`}</Button>}>
        <WalletGate why={t`Connect the wallet that will own the token. Its address depends on that wallet.`}>
          <ErrorNotice error={code.error} onRetry={code.refetch} />
          {code.isPending && <Skeleton label={t`Reading the factory…`} rows={2} />}
          {job && step === 1 && <AddressStep job={job} launch={launch} saltError={saltError} />}
          {launch && step === 2 && <ReviewStep launch={launch} onConfirm={confirm} />}
        </WalletGate>
      </Card>
    )
  }
  return (
    <Page title={t`Deploy a token`} lead={t`An ERC-20 that its holders can make private.`}>
      <Steps names={STEPS} current={typed.launch ? 3 : step} onStep={typed.launch ? undefined : goTo}>
        {screen}
      </Steps>
    </Page>
  )
}
