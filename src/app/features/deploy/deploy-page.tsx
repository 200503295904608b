import { bytesToBigInt } from 'viem'
import { useAccount } from 'wagmi'
import { randomBytes } from '../../../sdk/client/internal/basics.ts'
import { WalletGate } from '../../shared/wallet/wallet.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { Steps } from '../../ui/steps.tsx'
import { AddressSteps } from './address-step.tsx'
import { checkDetails, draft } from './draft.ts'
import { LaunchSteps } from './launch-step.tsx'

const STEPS = ['Details', 'Address', 'Review', 'Deploy']

function DetailsStep() {
  const typed = draft.useValue()
  const { details, unit, errors } = checkDetails(typed)
  const field = (name: keyof typeof errors) => ({
    value: typed[name],
    error: errors[name],
    onChange: (text: string) => draft.update({ [name]: text, step: 0 }),
  })
  const suggestion = /^[^g\s]/.test(typed.symbol.trim()) ? `g${typed.symbol.trim()}` : undefined
  return (
    <Card>
      <Form onSubmit={() => details && draft.update({ step: 1, randomNonce: bytesToBigInt(randomBytes(8)) })}>
        <Field label="Name" {...field('name')} />
        <Field
          label="Symbol"
          {...field('symbol')}
          hint="Ghost tokens usually start with g, as in gUSDC."
          action={
            suggestion && (
              <Button onClick={() => draft.update({ symbol: suggestion })}>Use {suggestion.slice(0, 12)}</Button>
            )
          }
        />
        <div className="columns">
          <Field label="Decimals" inputMode="numeric" {...field('decimals')} />
          <AmountInput
            label="First supply"
            token={unit}
            {...field('supply')}
            hint="Optional. You can mint more later."
          />
        </div>
        <Button type="submit">Choose an address</Button>
      </Form>
    </Card>
  )
}

export function DeployPage() {
  const typed = draft.useValue()
  const { address } = useAccount()
  const { details } = checkDetails(typed)
  const step = details ? typed.step : 0
  let screen = <DetailsStep />
  if (typed.launch) screen = <LaunchSteps launch={typed.launch} />
  else if (details && step > 0) {
    screen = (
      <Card
        title={STEPS[step]}
        action={
          <Button small onClick={() => draft.update({ step: step - 1 })}>
            Back
          </Button>
        }
      >
        <WalletGate why="Connect the wallet that will own the token. Its address depends on that wallet.">
          {address && <AddressSteps details={details} deployer={address} />}
        </WalletGate>
      </Card>
    )
  }
  return (
    <Page title="Deploy a token" lead="An ERC-20 that its holders can make private.">
      <Steps names={STEPS} current={typed.launch ? 3 : step}>
        {screen}
      </Steps>
    </Page>
  )
}
