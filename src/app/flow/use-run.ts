import { useEffect, useEffectEvent, useState } from 'react'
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
import { reloadAccount } from '../shared/account/view.tsx'
import { refresh } from '../shared/runtime.ts'
import { currentWallet } from '../shared/wallet/wallet.tsx'

/** Gives up what is not done of an operation, and frees its notes. */
export const useStopping = (session: Session, operation: Operation, onStopped: () => void) =>
  useAction(async () => {
    await stopOperation(session, operation)
    await reloadAccount(session)
    onStopped()
  })

/** Starts by sending `confirmed`. Without it, it only follows what a wallet or relayer already has. */
export function useRun(session: Session, operation: Operation, confirmed: Operation | undefined) {
  const [progress, setProgress] = useState<Progress>()
  const running = useAction(async (signal, planned: Operation | undefined) => {
    function onProgress(next: Progress) {
      noteUse()
      setProgress(next)
    }
    const options = { signal, onProgress }
    try {
      await (planned
        ? sendTransfer(session, planned, currentWallet, options)
        : followTransfer(session, operation, options))
    } finally {
      // What is said next about the money must come from the state after this attempt.
      await reloadAccount(session)
      // After a relayed spend, a burst of requests about the wallet would show the node when it landed.
      if (!quoteOf(planned ?? operation)) refresh()
    }
  })
  const begin = useEffectEvent(() => running.run(confirmed))
  useEffect(() => void begin(), [])
  return { ...running, progress }
}
