import { t } from '@lingui/core/macro'
import { type ReactNode, useEffect, useEffectEvent } from 'react'
import { GhostError } from '../../sdk/client/internal/basics.ts'
import { isSpend, type Operation, sentElsewhere, statusOf } from '../../sdk/client/internal/transfers.ts'
import type { AccountState } from '../shared/account/view.tsx'
import { useTokens } from '../shared/tokens/tokens.tsx'
import { WalletGate } from '../shared/wallet/wallet.tsx'
import { Button } from '../ui/form.tsx'
import { Card } from '../ui/layout.tsx'
import { Loading } from '../ui/notice.tsx'
import { plannedFee } from './confirmations.ts'
import { describe, isWaiting, STAGE_NAMES } from './describe.ts'
import { Done } from './done.tsx'
import { ResumeSpend } from './resume.tsx'
import { runStateOf, standingOf } from './standing.ts'
import { StandingNotice } from './standing-notice.tsx'
import { StepList } from './step-list.tsx'
import { Summary } from './summary.tsx'
import { useRun, useStopping } from './use-run.ts'
import type { FlowViews } from './views.ts'

interface Props {
  account: AccountState
  operation: Operation
  /** The plan that the user has just confirmed. Without one, nothing is sent until they say so. */
  confirmed: Operation | undefined
  views?: FlowViews
  onStopped(isUntouched: boolean): void
  /** Called once it has landed, and nothing of it is still running. */
  onDone?(): void
  /** Shown once it is done. */
  children: ReactNode
}

const connectionLost = () => new GhostError('RPC_UNAVAILABLE', t`The connection is lost.`)

export function Run({ account, operation, confirmed, views = {}, onStopped, onDone, children }: Props) {
  const { session, view, isStale } = account
  const token = useTokens(view).at(operation.token)
  const status = statusOf(operation, view)
  const { hasLostNote, isUntouched } = runStateOf(operation, status, view)
  const { progress, recorded, willResend, hasEnded, ...running } = useRun(account, operation, confirmed)
  const stopping = useStopping(session, operation, () => onStopped(isUntouched))
  const finish = useEffectEvent(() => onDone?.())
  const isOver = status.isDone && hasEnded
  useEffect(() => void (isOver && finish()), [isOver])
  if (status.isDone) return <Done {...{ account, operation, status, token, views }}>{children}</Done>

  const { name, source } = describe(operation)
  const { steps, misdirection } = status
  // The status leaves out the fee of a step whose note is lost, but the user agreed to it.
  const fee = hasLostNote ? plannedFee(operation) : status.fee
  const known = (isStale && recorded) || operation
  const standing = standingOf(known, view, views.standing?.(operation, status), source)
  const failure = stopping.error ?? (misdirection ? sentElsewhere(misdirection) : running.error)

  function wayOn() {
    if (misdirection) return <StandingNotice standing={standing} error={failure} />
    if (isStale) {
      const next = willResend
        ? t`This page goes on by itself when the connection is back.`
        : t`This page checks again when the connection is back.`
      return <StandingNotice standing={{ ...standing, text: `${standing.text} ${next}` }} error={connectionLost()} />
    }
    if (isSpend(operation))
      return <ResumeSpend {...{ session, operation, status, token, standing, failure }} onContinue={running.run} />
    return (
      <>
        <StandingNotice standing={standing} error={failure} />
        <WalletGate why={t`Connect a wallet to go on.`}>
          <Button primary onClick={() => running.run(operation)}>{t`Continue`}</Button>
        </WalletGate>
      </>
    )
  }
  return (
    <Card title={running.busy ? t`${name} under way` : t`${name} not finished`}>
      <Summary operation={operation} status={{ ...status, fee }} token={token} views={views} />
      <StepList operation={operation} steps={steps} active={running.busy ? progress?.step : undefined} />
      {running.busy ? (
        <>
          <Loading>{STAGE_NAMES[progress?.stage ?? 'syncing']}</Loading>
          {progress?.stage !== 'proposed' && <progress aria-label={t`Progress`} value={progress?.fraction} />}
          <Button quiet onClick={running.cancel}>
            {isWaiting(progress?.stage) ? t`Stop waiting` : t`Cancel`}
          </Button>
        </>
      ) : (
        <>
          {wayOn()}
          <Button quiet={!misdirection} disabled={stopping.busy} onClick={stopping.run}>
            {misdirection ? t`Dismiss` : t`Give up`}
          </Button>
        </>
      )}
    </Card>
  )
}
