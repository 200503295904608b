import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { useEffect, useState } from 'react'
import type { Launch } from '../../../sdk/client/internal/tokens.ts'
import type { Stage } from '../../../sdk/client/internal/transfers.ts'
import { STAGE_NAMES } from '../../flow/describe.ts'
import { UnansweredRequest } from '../../flow/unanswered-request.tsx'
import { WalletTransferButton } from '../../flow/wallet-plan.tsx'
import { WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { Success } from '../../ui/headline.tsx'
import { Card, Facts, Task } from '../../ui/layout.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { amountText, CopyButton } from '../../ui/values.tsx'
import { draft, stepsOf } from './draft.ts'
import { PatternAddress } from './pattern-address.tsx'
import { patternOf } from './use-address.ts'
import { useLaunch } from './use-launch.ts'

const AddressOf = ({ launch }: { launch: Launch }) => (
  <PatternAddress address={launch.address} pattern={patternOf(draft.useValue())} />
)

function activityText(stage: Stage | undefined) {
  if (stage === 'proposed') return STAGE_NAMES.proposed
  return stage === 'signing' ? t`Confirm in your wallet…` : t`Waiting for the network…`
}

export function Ready({ launch }: { launch: Launch }) {
  // Leaving the page starts the next visit afresh.
  useEffect(() => draft.clear, [])
  const { address, symbol } = launch
  return (
    <Success title={t`${symbol} is ready`}>
      <div className="lead">
        <Facts rows={{ [t`Address`]: <AddressOf launch={launch} /> }} />
      </div>
      <div className="stack tight centred">
        <p className="muted">{t`You own it, and its holders can make it private.`}</p>
        <div className="row">
          <CopyButton text={address} label={t`Copy the token’s address`} />
        </div>
      </div>
      <Link to="/token/$address" params={{ address }} className="button primary" onClick={draft.clear}>
        {t`Open its page`}
      </Link>
      <Button quiet onClick={draft.clear}>{t`Deploy another`}</Button>
    </Success>
  )
}

export function LaunchStep({ launch, isConfirmed }: { launch: Launch; isConfirmed: boolean }) {
  const run = useLaunch(launch, isConfirmed)
  const [isDismissed, setDismissed] = useState(false)
  const { left, busy, activity } = run
  const isFinished = left?.length === 0 && !busy
  useEffect(() => void (isFinished && draft.update({ isFinished })), [isFinished])

  const { address, symbol } = launch
  const supply = amountText(launch.supply, launch)
  const names = { deploy: t`Deploy token`, enable: t`Enable ghost mode`, mint: t`Mint ${supply}` }
  const next = left?.[0]
  const isDeployed = !!left && next !== 'deploy'
  const isMintAlone = next === 'mint' && !run.isBatchOpen
  const isUnanswered = run.error?.reason === 'REQUEST_UNANSWERED' && !isMintAlone
  function goOn() {
    setDismissed(false)
    run.run(isDismissed)
  }
  return (
    <Card title={t`Deploy ${symbol}`}>
      <div className="lead">
        <Facts rows={{ [isDeployed ? t`Address` : t`Predicted address`]: <AddressOf launch={launch} /> }} />
      </div>
      <ol className="stack tight">
        {stepsOf(launch).map((step) => (
          <Task
            key={step}
            done={!!left && !left.includes(step)}
            active={busy && (step === next || !!activity?.isBatch)}
          >
            {names[step]}
          </Task>
        ))}
      </ol>
      {left?.includes('enable') && (
        <p className="hint">{t`Ghost mode cannot be undone. Holders will always be able to commit and reveal this token.`}</p>
      )}
      {isUnanswered ? (
        <UnansweredRequest isDismissed={isDismissed} onChange={setDismissed} />
      ) : (
        <ErrorNotice
          background={!run.error}
          error={run.error ?? run.pollError}
          money={t`The steps that are done stay done.`}
        />
      )}
      {busy && (
        <>
          <p role="status">{activityText(activity?.stage)}</p>
          <Button quiet onClick={run.cancel}>{t`Stop waiting`}</Button>
        </>
      )}
      {!busy && next && (
        <WalletGate why={t`Connect the wallet that deploys this token.`}>
          {isMintAlone ? (
            <WalletTransferButton primary label={names.mint} plan={run.planMint} />
          ) : (
            <Button primary onClick={goOn}>{t`Continue`}</Button>
          )}
        </WalletGate>
      )}
      {!busy && !isDeployed && (
        <Button quiet onClick={() => draft.update({ launch: undefined, step: 1 })}>{t`Back`}</Button>
      )}
      {!busy && isDeployed && (
        <Link to="/token/$address" params={{ address }} className="button quiet" onClick={draft.clear}>
          {t`Finish later, on its page`}
        </Link>
      )}
    </Card>
  )
}
