import type { ReactNode } from 'react'
import { isSpend, type Operation, sentElsewhere, statusOf } from '../../sdk/client/internal/transfers.ts'
import type { AccountState } from '../shared/account/view.tsx'
import { useTokens } from '../shared/tokens/tokens.tsx'
import { WalletGate } from '../shared/wallet/wallet.tsx'
import { Button } from '../ui/form.tsx'
import { Card } from '../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../ui/notice.tsx'
import { plannedFee } from './confirmations.ts'
import { describe, STAGE_NAMES } from './describe.ts'
import { ResumeSpend } from './resume.tsx'
import { moneyStanding, runStateOf } from './standing.ts'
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
  /** Shown once it is done. */
  children: ReactNode
}

const LostNoteNotice = ({ operation }: { operation: Operation }) => (
  <Notice tone="warning">
    <p>
      The money set aside for this was spent by another transaction, or its commit was undone.{' '}
      {!('leaf' in operation) && 'Continuing sends what is missing from your other notes. '}
      Check your activity first: if you have made this same transfer from another device, give this one up.
    </p>
  </Notice>
)

export function Run({ account, operation, confirmed, views = {}, onStopped, children }: Props) {
  const { session, view } = account
  const token = useTokens(view).at(operation.token)
  const status = statusOf(operation, view)
  const { isInDoubt, hasLostNote, isUntouched, isWaitingInForwarder } = runStateOf(operation, status, view)
  const { progress, ...running } = useRun(session, operation, confirmed)
  const stopping = useStopping(session, operation, () => onStopped(isUntouched))
  const { name, source } = describe(operation)
  // The status leaves out the fee of a step whose note is lost, but the user agreed to it.
  const fee = hasLostNote && !status.isDone ? plannedFee(operation) : status.fee
  const summary = <Summary operation={operation} status={{ ...status, fee }} token={token} views={views} />

  if (status.isDone)
    return (
      <Card title={isWaitingInForwarder ? 'Revealed, but not yet sent on' : `${name} complete`}>
        {summary}
        {views.result?.({ account, operation, status, token })}
        {children}
      </Card>
    )
  const { steps, misdirection } = status
  const failure = misdirection ? sentElsewhere(misdirection) : running.error
  const money = views.standing?.(operation, status) ?? moneyStanding(status, source)
  const isMoneyCertain = !isInDoubt && !steps.includes('unavailable')
  return (
    <Card title={running.busy ? `${name} under way` : `${name} not finished`}>
      {summary}
      <StepList operation={operation} steps={steps} active={running.busy ? progress?.step : undefined} />
      {running.busy ? (
        <>
          <Loading>{STAGE_NAMES[progress?.stage ?? 'syncing']}</Loading>
          <progress aria-label="Progress" value={progress?.fraction} />
          <Button onClick={running.cancel}>{progress?.stage === 'confirming' ? 'Stop waiting' : 'Cancel'}</Button>
        </>
      ) : (
        <>
          <ErrorNotice error={stopping.error ?? failure} money={isMoneyCertain ? money : undefined} />
          {!failure && isMoneyCertain && (
            <Notice>
              <p>{money}</p>
            </Notice>
          )}
          {hasLostNote && <LostNoteNotice operation={operation} />}
          {isInDoubt && (
            <Notice tone="warning">
              <p>
                {money} {isSpend(operation) ? 'A wallet or relayer' : 'Your wallet'} was asked to send it, so it may
                still go through, even if you give up. Continuing is safe: it can never happen twice.
              </p>
            </Notice>
          )}
          {isSpend(operation) ? (
            !misdirection && (
              <ResumeSpend
                session={session}
                operation={operation}
                status={status}
                token={token}
                shownError={running.error}
                onContinue={running.run}
              />
            )
          ) : (
            <WalletGate why="Connect a wallet to go on.">
              <Button primary onClick={() => running.run(operation)}>
                Continue
              </Button>
            </WalletGate>
          )}
          <Button disabled={stopping.busy} onClick={stopping.run}>
            {misdirection ? 'Dismiss' : 'Give up'}
          </Button>
        </>
      )}
    </Card>
  )
}
