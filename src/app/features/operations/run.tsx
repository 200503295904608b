import { type ReactNode, useEffect, useEffectEvent, useState } from 'react'
import { followTransfer, sendTransfer } from '../../../sdk/actions/transfers.ts'
import { sentElsewhere } from '../../../sdk/operations/forwarding.ts'
import { statusOf } from '../../../sdk/operations/kinds/index.ts'
import { isSpend, type Operation } from '../../../sdk/operations/operation.ts'
import type { Progress } from '../../../sdk/operations/progress.ts'
import { stopOperation } from '../../../sdk/operations/run.ts'
import { useAction } from '../../lib/action.ts'
import { queryClient, refresh } from '../../runtime.ts'
import { Button } from '../../ui/form.tsx'
import { Card, Task } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { noteUse } from '../account/auto-lock.ts'
import { type AccountState, accountKey } from '../account/view.tsx'
import { useTokens } from '../tokens/tokens.tsx'
import { currentWallet, WalletGate } from '../wallet/wallet.tsx'
import { describe, STAGE_NAMES, standing } from './describe.ts'
import { ResumeSpend } from './resume.tsx'
import { Summary } from './summary.tsx'

interface Props {
  account: AccountState
  operation: Operation
  /** The plan that the user has just confirmed. Without one, nothing is sent until they say so. */
  confirmed: Operation | undefined
  /** `untouched`: none of it happened. */
  onStopped(untouched: boolean): void
  /** Shown once it is done. */
  children: ReactNode
}

export function Run({ account: { session, view }, operation, confirmed, onStopped, children }: Props) {
  const [progress, setProgress] = useState<Progress>()
  const token = useTokens(view).at(operation.token)
  const status = statusOf(operation, view)
  const statuses = status.steps
  const doneCount = statuses.filter((status) => status === 'done').length
  const inDoubt = operation.steps.some(({ maybeSubmitted }, index) => maybeSubmitted && statuses[index] === 'open')
  const { name } = describe(operation)

  const running = useAction(async (signal, planned: Operation | undefined) => {
    function onProgress(next: Progress) {
      noteUse()
      setProgress(next)
    }
    try {
      const options = { signal, onProgress }
      await (planned
        ? sendTransfer(session, planned, currentWallet, options)
        : followTransfer(session, operation, options))
    } finally {
      // What is said next about the money must come from the state after this attempt.
      await queryClient.refetchQueries({ queryKey: accountKey(session) })
      refresh()
    }
  })
  const stopping = useAction(async () => {
    await stopOperation(session, operation)
    await queryClient.refetchQueries({ queryKey: accountKey(session) })
    onStopped(doneCount === 0 && !status.misdirection)
  })
  const begin = useEffectEvent(() => running.run(confirmed))
  useEffect(() => void begin(), [])

  if (status.isDone) {
    const inputs = status.deliveries.map(({ leaf }) => leaf)
    const isWaiting = view.forwarded.some(({ spent, left }) => left > 0n && inputs.includes(spent))
    return (
      <Card title={isWaiting ? 'Revealed, but not yet sent on' : `${name} complete`}>
        <Summary operation={operation} status={status} token={token} />
        {children}
      </Card>
    )
  }
  const misdirection = status.misdirection && sentElsewhere(status.misdirection)
  const failure = misdirection ?? running.error
  const money = standing(operation, doneCount)
  return (
    <Card title={running.busy ? `${name} under way` : `${name} not finished`}>
      <Summary operation={operation} status={status} token={token} />
      {statuses.length > 1 && (
        <ol className="stack tight">
          {[...statuses.entries()].map(([part, status]) => (
            <Task key={part} done={status === 'done'} active={running.busy && progress?.step === part}>
              Part {part + 1} of {statuses.length}
            </Task>
          ))}
        </ol>
      )}
      {running.busy ? (
        <>
          <Loading>{STAGE_NAMES[progress?.stage ?? 'syncing']}</Loading>
          <progress aria-label="Progress" value={progress?.fraction} />
          <Button onClick={running.cancel}>{progress?.stage === 'confirming' ? 'Stop waiting' : 'Cancel'}</Button>
        </>
      ) : (
        <>
          <ErrorNotice
            error={stopping.error ?? failure}
            money={inDoubt || statuses.includes('unavailable') ? undefined : money}
          />
          {!failure && !inDoubt && (
            <Notice>
              <p>{money}</p>
            </Notice>
          )}
          {inDoubt && (
            <Notice tone="warning">
              <p>
                {money} {!isSpend(operation) ? 'Your wallet' : 'A wallet or relayer'} was asked to send it, so it may
                still go through, even if you give up. Continuing is safe: it can never happen twice.
              </p>
            </Notice>
          )}
          {!isSpend(operation) ? (
            <WalletGate why="Connect a wallet to go on.">
              <Button primary onClick={() => running.run(operation)}>
                Continue
              </Button>
            </WalletGate>
          ) : (
            !misdirection && (
              <ResumeSpend
                session={session}
                operation={operation}
                token={token}
                shownError={running.error}
                onContinue={running.run}
              />
            )
          )}
          <Button disabled={stopping.busy} onClick={stopping.run}>
            {misdirection ? 'Dismiss' : 'Give up'}
          </Button>
        </>
      )}
    </Card>
  )
}
