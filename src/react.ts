// `ghostlight/react`. The hooks take what `createGhostlight` and `openAccount` give, and need no provider.
import { useCallback, useEffect, useRef, useState } from 'react'
import type { GhostError } from './protocol/error.ts'
import type {
  Balance,
  CallOptions,
  Ghostlight,
  HistoryItem,
  PlanRequest,
  PrivateAccount,
  Progress,
  Receipt,
} from './sdk/client/types.ts'
import { normalizeError } from './sdk/core/errors.ts'

/** The state of a hook that reads. It is empty until there is something to read. */
export interface Answer<T> {
  /** The latest value. It stays when a later read fails. */
  data?: T
  /** Why the latest read failed. The next successful read clears it. */
  error?: GhostError
  /** The progress of the first read, which can take long. */
  progress?: Progress
}

const POLL_MILLISECONDS = 3000

/** Tells an account's hooks that one of its transfers has ended. */
const transfers = new EventTarget()

/** Reads `source` now and, with `repeat`, every few seconds. When `source` changes, the old answer is dropped at once. */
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
      if (repeat && !signal.aborted) timer = setTimeout(poll, POLL_MILLISECONDS)
    }
    function poll() {
      if (globalThis.document?.hidden) timer = setTimeout(poll, POLL_MILLISECONDS)
      else void refresh()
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

/**
 * Opens a private account. The answer is empty while either argument is undefined.
 * @param secret The account's twelve words or, to watch only, its viewing key.
 * @example
 * const { data: account, error } = usePrivateAccount(ghostlight, phrase)
 * return <p>{error?.message ?? account?.address}</p>
 */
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

/**
 * Returns the spendable private balance of each token. It refreshes every three seconds, and after `useTransfer` sends.
 * @example
 * const { data: balances = [] } = useBalances(account)
 * return balances.map(({ token, amount }) => (
 *   <p key={token.address}>{formatUnits(amount, token.decimals)} {token.symbol}</p>
 * ))
 */
export const useBalances = (account: PrivateAccount | undefined): Answer<Balance[]> =>
  useAnswer(account, readBalances, true)

/**
 * Returns the account's transfers, newest first. It refreshes every three seconds, and after `useTransfer` sends.
 * @example
 * const { data: history = [] } = useHistory(account)
 * return history.map(({ id, kind, reference }) => <p key={id}>{kind} {reference}</p>)
 */
export const useHistory = (account: PrivateAccount | undefined): Answer<HistoryItem[]> =>
  useAnswer(account, readHistory, true)

/** What `useTransfer` returns. `receipt` and `error` are those of the latest `send`. */
export interface TransferState {
  busy: boolean
  progress?: Progress
  receipt?: Receipt
  error?: GhostError
  /**
   * Plans and sends any request that `account.plan` accepts. It never rejects: a failure is in `error`. A call while
   * another is busy, as from a double click, does nothing.
   */
  send(request: PlanRequest): Promise<Receipt | undefined>
  /** Stops the running transfer with CANCELLED. What was already sent may still land. */
  cancel(): void
}

/**
 * Sends one transfer at a time, and reports its progress.
 * @example
 * const { send, busy, error } = useTransfer(account)
 * const pay = () => send({ kind: 'pay', token: 'gUSDC', amount: 5_000_000n, to, idempotencyKey: invoice.id })
 * return <button disabled={busy} onClick={pay}>{error ? 'Try again' : 'Pay'}</button>
 */
export function useTransfer(account: PrivateAccount | undefined): TransferState {
  const [state, setState] = useState<Omit<TransferState, 'send' | 'cancel'>>({ busy: false })
  const running = useRef<AbortController>(undefined)
  const cancel = useCallback(() => running.current?.abort(), [])
  const send = useCallback(
    async (request: PlanRequest) => {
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
