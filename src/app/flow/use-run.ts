import { useEffect, useEffectEvent, useRef, useState } from 'react'
import type { Session } from '../../sdk/client/internal/accounts.ts'
import {
  followTransfer,
  type Operation,
  type Progress,
  quoteOf,
  sendTransfer,
  stopOperation,
} from '../../sdk/client/internal/transfers.ts'
import { useAction } from '../lib/action.ts'
import { noteUse } from '../shared/account/auto-lock.ts'
import { type AccountState, reloadAccount } from '../shared/account/view.tsx'
import { refresh } from '../shared/runtime.ts'
import { currentWallet } from '../shared/wallet/wallet.tsx'

/** Gives up what is not done of an operation, and frees its notes. */
export const useStopping = (session: Session, operation: Operation, onStopped: () => void) =>
  useAction(async () => {
    await stopOperation(session, operation)
    await reloadAccount(session)
    onStopped()
  })

/**
 * Starts by sending `confirmed`. Without it, it only follows what a wallet or relayer already has. After a lost
 * connection it goes on by itself, at the agreed fee, but it never opens a wallet unasked.
 */
export function useRun({ session, isStale }: AccountState, operation: Operation, confirmed: Operation | undefined) {
  const [progress, setProgress] = useState<Progress>()
  const [ended, setEnded] = useState<{ planned?: Operation; recorded?: Operation }>()
  const running = useAction(async (signal, planned: Operation | undefined) => {
    function onProgress(next: Progress) {
      noteUse()
      setProgress(next)
    }
    const options = { signal, onProgress }
    setEnded(undefined)
    try {
      await (planned
        ? sendTransfer(session, planned, currentWallet, options)
        : followTransfer(session, operation, options))
    } finally {
      // What is said next about the money must come from the state after this attempt. Offline, only the journal has it.
      await reloadAccount(session)
      const stored = await session.journal.list().catch(() => [])
      setEnded({ planned, recorded: stored.find(({ id }) => id === operation.id) })
      // After a relayed spend, a burst of requests about the wallet would show the node when it landed.
      if (!quoteOf(planned ?? operation)) refresh()
    }
  })
  const begin = useEffectEvent(() => running.run(confirmed))
  useEffect(() => void begin(), [])

  const isCutOff = isStale && !!running.error?.retryable
  const willResend = isCutOff && !!ended?.planned && !!quoteOf(ended.planned)
  const pending = useRef<{ plan?: Operation }>(undefined)
  const follow = useEffectEvent(() => {
    const resumed = pending.current
    pending.current = isCutOff ? { plan: willResend ? ended?.planned : undefined } : undefined
    if (resumed && !isStale && operation.closed !== 'stopped') running.run(resumed.plan)
  })
  useEffect(() => follow(), [isCutOff])
  return { ...running, progress, recorded: ended?.recorded, willResend, hasEnded: !!ended }
}
