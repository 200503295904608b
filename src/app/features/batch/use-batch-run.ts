import { useEffect, useEffectEvent, useState } from 'react'
import type { Session } from '../../../sdk/client/internal/accounts.ts'
import { cancellable, type GhostError, normalizeError, sleep } from '../../../sdk/client/internal/basics.ts'
import { type SavedList, savedBatch } from '../../../sdk/client/internal/saved-batch.ts'
import type { Progress } from '../../../sdk/client/internal/transfers.ts'
import type { BatchPlan } from '../../../sdk/client/types.ts'
import { useAction } from '../../lib/action.ts'
import { noteUse } from '../../shared/account/auto-lock.ts'
import { reloadAccount } from '../../shared/account/view.tsx'
import { refresh } from '../../shared/runtime.ts'
import { countInDoubt, feeLimitOf, isPaid } from './figures.ts'
import { reloadSavedProgress } from './saved-progress.ts'
import { isOutage, isOwnFault } from './stops.ts'

const RETRY_MILLISECONDS = 10_000

/** A node or a relayer can come back without the browser ever having been offline. */
async function untilWorthRetrying(signal: AbortSignal) {
  const waiting = new AbortController()
  const online = new Promise((resolve) => addEventListener('online', resolve, { signal: waiting.signal }))
  await cancellable(Promise.race([online, sleep(RETRY_MILLISECONDS)]), signal).finally(() => waiting.abort())
}

interface Outage {
  error: GhostError
  /** How many rows may arrive all the same. */
  inDoubt: number
}

export interface ConfirmedBatch {
  plan: BatchPlan
  list: SavedList
  byWallet: boolean
}

/** Saves a confirmed batch and pays it, waiting out outages. The plan's rows change in place. */
export function useBatchRun(session: Session, { plan, list, byWallet }: ConfirmedBatch) {
  const [state, setState] = useState<{ progress?: Progress & { line: number }; outage?: Outage }>({})
  const [hasEnded, setEnded] = useState(false)
  const count = () => ({ rows: plan.rows.length, paid: plan.rows.filter(isPaid).length })

  const send = (signal: AbortSignal, record: (paid: ReturnType<typeof count>) => Promise<void>) =>
    plan.send({
      signal,
      maxFee: feeLimitOf,
      onProgress(progress) {
        noteUse()
        // A row is only ever at a transfer's stages.
        setState({ progress: progress as Progress & { line: number } })
      },
      async onRow({ line, error }) {
        await record(count())
        setState((last) => ({ ...last, progress: { line, stage: 'syncing' } }))
        if (error && !isOwnFault(error)) throw error
      },
    })

  const running = useAction(async (signal) => {
    try {
      await savedBatch(session).whilePaying(list, count(), async (record) => {
        void reloadSavedProgress(session)
        for (;;) {
          const error = await send(signal, record).then(() => undefined, normalizeError)
          if (!error) return
          if (!isOutage(error)) throw error
          setState({ outage: { error, inDoubt: countInDoubt(plan.rows) } })
          await untilWorthRetrying(signal)
        }
      })
    } finally {
      await reloadSavedProgress(session)
      setEnded(true)
      // The account is read on the beat. Any other request now would show the node when the last relayed row landed.
      if (byWallet) refresh()
      else void reloadAccount(session)
    }
  })
  const begin = useEffectEvent(running.run)
  useEffect(() => void begin(), [])
  return { ...state, ...count(), isRunning: !hasEnded, error: running.error, pause: running.cancel }
}
