import { useQuery } from '@tanstack/react-query'
import { useEffect, useEffectEvent, useState } from 'react'
import { hasOpenBatch, runLaunch } from '../../../sdk/client/internal/issuing.ts'
import { isTransactionGone } from '../../../sdk/client/internal/network.ts'
import { type Launch, launchStepsLeft } from '../../../sdk/client/internal/tokens.ts'
import type { Stage } from '../../../sdk/client/internal/transfers.ts'
import { resumeLaunchMint } from '../../../sdk/client/internal/wallet-transfers.ts'
import { useAction } from '../../lib/action.ts'
import { connection, POLL_MILLISECONDS, refresh, services } from '../../shared/runtime.ts'
import { addToken } from '../../shared/tokens/tokens.tsx'
import { currentWallet } from '../../shared/wallet/wallet.tsx'
import { draft } from './draft.ts'

/** Runs and follows a launch. Only the chain says how far it has come. */
export function useLaunch(launch: Launch, isConfirmed: boolean) {
  const reading = useQuery({
    queryKey: ['launch', launch.address],
    queryFn: async () => ({
      left: await launchStepsLeft(connection, launch),
      isBatchOpen: await hasOpenBatch(services, launch),
    }),
    refetchInterval: POLL_MILLISECONDS,
    gcTime: 0,
  })
  const [activity, setActivity] = useState<{ stage: Stage; isBatch: boolean }>()
  const [isErrorStale, setErrorStale] = useState(false)
  const running = useAction(async (signal, askAgain: boolean) => {
    setActivity(undefined)
    setErrorStale(false)
    addToken(launch.address)
    try {
      await runLaunch(services, await currentWallet(), launch, {
        ...{ signal, askAgain, sent: draft.get().sent },
        onSent: (sent) => draft.update({ sent }),
        onProgress(stage, step) {
          setActivity({ stage, isBatch: !step })
          if (stage === 'signing') void reading.refetch()
        },
      })
    } catch (failure) {
      if (isTransactionGone(failure)) draft.update({ sent: undefined })
      throw failure
    } finally {
      await reading.refetch()
    }
    refresh()
  })
  const begin = useEffectEvent(() => isConfirmed && running.run(false))
  useEffect(() => void begin(), [])

  /** For a mint that is all that is left. It has its own ways on from a lost answer or a damaged record. */
  function planMint(discardDamaged: boolean) {
    setErrorStale(true)
    // Only the first release kept a mint's transaction in the draft.
    const { sent } = draft.get()
    return resumeLaunchMint(services, launch, sent?.step === 'mint' ? sent : undefined, discardDamaged)
  }
  const error = isErrorStale ? undefined : running.error
  return { ...running, ...reading.data, error, pollError: reading.error, activity, planMint }
}
