import { GhostError } from '../../protocol/error.ts'

export const cancelled = () => new GhostError('CANCELLED', 'Cancelled.', { retryable: true })

export function throwIfCancelled(signal: AbortSignal | undefined) {
  if (signal?.aborted) throw cancelled()
}

/** Stops waiting for `work` when `signal` aborts. The work itself goes on. */
export function cancellable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(cancelled())
    if (signal?.aborted) abort()
    signal?.addEventListener('abort', abort)
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort))
  })
}

export async function sleep(milliseconds: number, signal?: AbortSignal) {
  let timer: ReturnType<typeof setTimeout> | undefined
  const elapsed = new Promise((resolve) => {
    timer = setTimeout(resolve, milliseconds)
  })
  await cancellable(elapsed, signal).finally(() => clearTimeout(timer))
}

/** Like `sleep`, but Node does not stay alive for it. */
export const sleepInBackground = (milliseconds: number) =>
  new Promise<void>((resolve) => void setTimeout(resolve, milliseconds).unref?.())

/** Runs the tasks given to it one after another. */
export function createQueue() {
  let last: Promise<unknown> = Promise.resolve()
  return <T>(task: () => Promise<T>): Promise<T> => {
    const result = last.then(task)
    last = result.catch(() => {})
    return result
  }
}

/** Runs `task` once and shares its result, but tries again after a failure. */
export function onceSuccessful<T>(task: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined
  return () => {
    result ??= task().catch((error) => {
      result = undefined
      throw error
    })
    return result
  }
}

/** Callers that come while `task` runs share its result. */
export function onceAtATime<T>(task: () => Promise<T>): () => Promise<T> {
  let running: Promise<T> | undefined
  return () => {
    running ??= task().finally(() => {
      running = undefined
    })
    return running
  }
}
