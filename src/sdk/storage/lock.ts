import { GhostError } from '../../protocol/error.ts'

/** Where there are no Web Locks, a lock holds within this process only. */
const held = new Map<string, Promise<unknown>>()
const webLocks = () => globalThis.navigator?.locks as LockManager | undefined

async function withLocalLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  while (held.has(name)) await held.get(name)?.catch(() => {})
  const result = Promise.resolve()
    .then(work)
    .finally(() => held.delete(name))
  held.set(name, result)
  return result
}

async function request<T>(name: string, ifAvailable: boolean, work: () => Promise<T>): Promise<T> {
  const busy = () => new GhostError('BUSY', 'This is already under way, perhaps in another tab.', { retryable: true })
  let asked = false
  try {
    const result = await webLocks()?.request(name, { ifAvailable }, (lock) => {
      asked = true
      return lock ? work() : Promise.reject(busy())
    })
    if (asked) return result as T
  } catch (error) {
    // A browser that blocks storage also refuses locks.
    if (asked) throw error
  }
  if (ifAvailable && held.has(name)) throw busy()
  return withLocalLock(name, work)
}

/** Runs `work` under a lock that all of this origin's tabs and workers share, and waits until the lock is free. */
export const withLock = <T>(name: string, work: () => Promise<T>) => request(name, false, work)

/** Like `withLock`, but throws BUSY instead of waiting. */
export const withFreeLock = <T>(name: string, work: () => Promise<T>) => request(name, true, work)

/** Whether any tab holds the lock at this moment. */
export async function isLocked(name: string): Promise<boolean> {
  const state = await webLocks()
    ?.query()
    .catch(() => undefined)
  return held.has(name) || !!state?.held?.some((lock) => lock.name === name)
}
