import { connectWorker } from '../../../workers/connect.ts'
import { createKeystoreWith, passwordLockWith, type StretchPassword, unlockWith } from '../../account/keystore.ts'

/** Stretching a password takes 128 MB. A worker that ends gives them back at once, where the page would keep them. */
const stretchInWorker: StretchPassword = async (...input) => {
  const worker = new Worker(new URL('../../../workers/keystore.ts', import.meta.url), { type: 'module' })
  const { remote, guard, end } = connectWorker<StretchPassword>(worker, 'password check')
  return guard(remote(...input)).finally(() => end())
}

export const createKeystore = createKeystoreWith(stretchInWorker)
export const passwordLock = passwordLockWith(stretchInWorker)
export const unlockWithPassword = unlockWith(stretchInWorker)
