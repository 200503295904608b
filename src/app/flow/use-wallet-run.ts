import { useQuery } from '@tanstack/react-query'
import { useEffect, useEffectEvent, useRef, useState } from 'react'
import type { Chain } from 'viem'
import type { Stage } from '../../sdk/client/internal/transfers.ts'
import {
  type Sendable,
  sendWalletTransfer,
  type WalletSendOptions,
  type WalletTransfer,
  walletProgress,
} from '../../sdk/client/internal/wallet-transfers.ts'
import { useAction } from '../lib/action.ts'
import { refresh, services } from '../shared/runtime.ts'
import { currentWallet } from '../shared/wallet/wallet.tsx'

const POLL_MILLISECONDS = 1500

export interface WalletRunOptions {
  planned: Sendable
  /** Whether the user has just confirmed it. Otherwise nothing is sent until they say so. */
  confirmed: boolean
  /** The chain that the wallet sends on, if it is not the home chain. */
  chain?: Chain
  /** Whether the chain no longer needs to be watched. */
  isOver?: boolean
  onLanded?(): void
}

export type WalletRun = ReturnType<typeof useWalletRun>

/** Sends and follows a mint, an unwrap or a bridge transfer. The SDK's record keeps it from being sent twice. */
export function useWalletRun({ planned, confirmed, chain, isOver, onLanded }: WalletRunOptions) {
  const [stage, setStage] = useState<Stage>('syncing')
  // The user's word covers only the requests that were on record when they gave it.
  const [dismissed, setDismissed] = useState<WalletTransfer['attempts']>()
  const polling = useQuery({
    queryKey: ['wallet-transfer', planned.transfer.id],
    queryFn: () => walletProgress(services, planned.transfer),
    refetchInterval: !isOver && POLL_MILLISECONDS,
    gcTime: 0,
  })
  const progress = polling.data
  const sending = useAction(async (signal, withWallet: boolean) => {
    setDismissed(undefined)
    setStage('syncing')
    const transfer = { ...planned.transfer, ...(dismissed && { attempts: dismissed }) }
    const options: WalletSendOptions = { signal, askAgain: !!dismissed, onProgress: (next) => setStage(next.stage) }
    try {
      await sendWalletTransfer(
        services,
        { ...planned, transfer },
        withWallet ? await currentWallet(chain) : undefined,
        options,
      )
    } finally {
      await polling.refetch()
    }
    onLanded?.()
    refresh()
  })
  const run = useEffectEvent(sending.run)
  const begin = useEffectEvent(() => confirmed && sending.run(true))
  useEffect(() => void begin(), [])
  // A transfer that landed while nothing waited for it must be marked as finished, or an equal one would repeat it.
  const isUnreported = progress?.state === 'landed' && !progress.transfer.isReported
  const shouldFinish = isUnreported && !sending.busy
  const hasTriedToFinish = useRef(false)
  useEffect(() => {
    if (!shouldFinish || hasTriedToFinish.current) return
    hasTriedToFinish.current = true
    run(false)
  }, [shouldFinish])

  return {
    ...sending,
    chain,
    stage,
    progress,
    pollError: polling.error,
    isDismissed: !!dismissed,
    dismiss: (isSure: boolean) => setDismissed(isSure ? progress?.transfer.attempts : undefined),
  }
}
