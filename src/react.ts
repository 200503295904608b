// `ghostlight/react`. The hooks take what `createGhostlight` and `openAccount` give, and need no provider.
import { useCallback, useEffect, useRef, useState } from 'react'
import type { GhostError } from './protocol/error.ts'
import type {
  Balance,
  CallOptions,
  Ghostlight,
  HistoryItem,
  PrivateAccount,
  Progress,
  Receipt,
  TransferRequest,
} from './sdk/client/types.ts'
import { normalizeError } from './sdk/core/errors.ts'

export interface Answer<T> {
  /** The last that was read. It stays when a later reading fails. */
  data?: T
  error?: GhostError
  /** Of the first reading. */
  progress?: Progress
}

const POLL_MILLISECONDS = 3000

/** Tells an account's hooks that one of its transfers has ended. */
const transfers = new EventTarget()

/** Reads now and, for an account, again and again. An answer is never shown for another `source` than its own. */
function useAnswer<Source, T>(
  source: Source | undefined,
  read: (source: Source, options: CallOptions) => Promise<T>,
  repeat: boolean,
): Answer<T> {
  const [state, setState] = useState<Answer<T> & { source?: Source }>({})
  useEffect(() => {
    if (!source) return
    const stopping = new AbortController()
    const { signal } = stopping
    let timer: ReturnType<typeof setTimeout> | undefined
    let data: T | undefined
    const show = (rest: Answer<T>) => signal.aborted || setState({ source, data, ...rest })
    async function refresh() {
      try {
        data = await read(source as Source, {
          signal,
          onProgress: (progress) => data === undefined && show({ progress }),
        })
        show({})
      } catch (error) {
        show({ error: normalizeError(error) })
      }
      clearTimeout(timer)
      if (repeat && !signal.aborted) timer = setTimeout(refresh, POLL_MILLISECONDS)
    }
    if (repeat) transfers.addEventListener('ended', refresh, { signal })
    void refresh()
    return () => {
      stopping.abort()
      clearTimeout(timer)
    }
  }, [source, read, repeat])
  const { source: answered, ...answer } = state
  return answered === source ? answer : {}
}

/** The account of these twelve words, or of this viewing key. Without either, it waits. */
export function usePrivateAccount(
  ghostlight: Ghostlight | undefined,
  secret: string | undefined,
): Answer<PrivateAccount> {
  const open = useCallback(async () => (ghostlight as Ghostlight).openAccount(secret as string), [ghostlight, secret])
  return useAnswer(ghostlight && secret ? open : undefined, call, false)
}

const call = <T>(open: () => Promise<T>) => open()
const readBalances = (account: PrivateAccount, options: CallOptions) => account.balances(options)
const readHistory = (account: PrivateAccount, options: CallOptions) => account.history(options)

export const useBalances = (account: PrivateAccount | undefined): Answer<Balance[]> =>
  useAnswer(account, readBalances, true)

export const useHistory = (account: PrivateAccount | undefined): Answer<HistoryItem[]> =>
  useAnswer(account, readHistory, true)

export interface TransferState {
  busy: boolean
  progress?: Progress
  receipt?: Receipt
  error?: GhostError
  /** Never rejects: a failure is in `error`. A call while one is busy, as from a double click, does nothing. */
  send(request: TransferRequest): Promise<Receipt | undefined>
  cancel(): void
}

export function useTransfer(account: PrivateAccount | undefined): TransferState {
  const [state, setState] = useState<Omit<TransferState, 'send' | 'cancel'>>({ busy: false })
  const running = useRef<AbortController>(undefined)
  const cancel = useCallback(() => running.current?.abort(), [])
  const send = useCallback(
    async (request: TransferRequest) => {
      if (!account || running.current) return undefined
      running.current = new AbortController()
      const options: CallOptions = {
        signal: running.current.signal,
        onProgress: (progress) => running.current && setState({ busy: true, progress }),
      }
      setState({ busy: true })
      try {
        const receipt = await (await account.plan(request, options)).send(options)
        setState({ busy: false, receipt })
        return receipt
      } catch (error) {
        setState({ busy: false, error: normalizeError(error) })
      } finally {
        running.current = undefined
        transfers.dispatchEvent(new Event('ended'))
      }
    },
    [account],
  )
  return { ...state, send, cancel }
}
