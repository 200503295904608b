import { connectWorker } from '../../../workers/connect.ts'
import type { Passwords } from '../../../workers/keystore.ts'

/** Stretching a password takes 128 MB. A worker that ends gives them back at once, where the page would keep them. */
function inWorker<Name extends keyof Passwords>(name: Name) {
  async function call(...input: unknown[]) {
    const worker = new Worker(new URL('../../../workers/keystore.ts', import.meta.url), { type: 'module' })
    const { remote, guard, end } = connectWorker<Record<keyof Passwords, (...input: unknown[]) => unknown>>(
      worker,
      'password check',
    )
    return guard(remote[name](...input)).finally(() => end())
  }
  return call as Passwords[Name]
}

export const createKeystore = inWorker('createKeystore')
export const passwordLock = inWorker('passwordLock')
export const unlockWithPassword = inWorker('unlockWithPassword')
