import { type ReactNode, useEffect, useEffectEvent, useState } from 'react'
import type { Operation, Step } from '../../../sdk/operations/journal.ts'
import type { Progress } from '../../../sdk/operations/progress.ts'
import { changeSender, runOperation, stopOperation } from '../../../sdk/operations/run.ts'
import { misdirectionOf, stepStatuses } from '../../../sdk/operations/status.ts'
import type { Quote } from '../../../sdk/service/relayer.ts'
import { useAction } from '../../lib/action.ts'
import { queryClient, refresh } from '../../runtime.ts'
import { Button } from '../../ui/form.tsx'
import { Card, Task } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { noteUse } from '../account/auto-lock.ts'
import { type AccountState, accountKey } from '../account/view.tsx'
import { useTokens } from '../tokens/tokens.tsx'
import { currentWallet, WalletGate } from '../wallet/wallet.tsx'
import { nameOf, STAGE_NAMES, standing } from './describe.ts'
import { ResumeSpend } from './resume.tsx'
import { Summary } from './summary.tsx'

interface Props {
  account: AccountState
  operation: Operation
  /** Whether the user has just confirmed it. Otherwise nothing is sent until they say so. */
  confirmed: boolean
  /** `untouched`: none of it happened. */
  onStopped(untouched: boolean): void
  /** Shown once it is done. */
  children: ReactNode
}

export function Run({ account: { session, view }, operation, confirmed, onStopped, children }: Props) {
  const [progress, setProgress] = useState<Progress>()
  const token = useTokens(view).at(operation.token)
  const statuses = stepStatuses(operation, view)
  const doneCount = statuses.filter((status) => status === 'done').length
  const inDoubt = (operation.steps as Step[]).some(({ offered }, index) => offered && statuses[index] === 'open')
  const name = nameOf(operation)

  const running = useAction(async (signal, order: 'follow' | 'send' | { quote: Quote | undefined }) => {
    function onProgress(next: Progress) {
      noteUse()
      setProgress(next)
    }
    try {
      const planned = operation.kind === 'commit' ? undefined : operation.quote
      const quote = typeof order === 'object' ? order.quote : planned
      const sender = order === 'follow' ? undefined : quote ? 'relayer' : await currentWallet()
      if (typeof order === 'object' && operation.kind !== 'commit') await changeSender(session, operation, quote)
      await runOperation(session, operation, sender, { signal, onProgress })
    } finally {
      // What is said next about the money must come from the state after this attempt.
      await queryClient.refetchQueries({ queryKey: accountKey(session) })
      refresh()
    }
  })
  const stopping = useAction(async () => {
    await stopOperation(session, operation)
    await queryClient.refetchQueries({ queryKey: accountKey(session) })
    onStopped(doneCount === 0 && !misdirectionOf(operation, view))
  })
  const begin = useEffectEvent(() => running.run(confirmed ? 'send' : 'follow'))
  useEffect(() => void begin(), [])

  if (doneCount === statuses.length) {
    const inputs = operation.kind === 'commit' ? [] : operation.steps.map(({ input }) => input)
    const isWaiting = view.forwarded.some(({ spent, left }) => left > 0n && inputs.includes(spent))
    return (
      <Card title={isWaiting ? 'Revealed, but not yet sent on' : `${name} complete`}>
        <Summary operation={operation} token={token} view={view} />
        {children}
      </Card>
    )
  }
  const misdirection = misdirectionOf(operation, view)
  const failure = misdirection ?? running.error
  const money = standing(operation, doneCount)
  return (
    <Card title={running.busy ? `${name} under way` : `${name} not finished`}>
      <Summary operation={operation} token={token} view={view} />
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
                {money} {operation.kind === 'commit' ? 'Your wallet' : 'A wallet or relayer'} was asked to send it, so
                it may still go through, even if you give up. Continuing is safe: it can never happen twice.
              </p>
            </Notice>
          )}
          {operation.kind === 'commit' ? (
            <WalletGate why="Connect a wallet to go on.">
              <Button primary onClick={() => running.run('send')}>
                Continue
              </Button>
            </WalletGate>
          ) : (
            !statuses.includes('unavailable') && (
              <ResumeSpend
                session={session}
                operation={operation}
                token={token}
                shownError={running.error}
                onContinue={(quote) => running.run({ quote })}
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
