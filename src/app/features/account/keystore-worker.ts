import type { ViewKeys } from '../../../protocol/keys.ts'
import * as keystores from '../../../sdk/account/keystore.ts'
import { connectWorker } from '../../../workers/connect.ts'

/** Stretching a password takes 128 MB. A worker that ends gives them back at once, where the page would keep them. */
const stretchInWorker: keystores.StretchPassword = async (...input) => {
  const worker = new Worker(new URL('../../../workers/keystore.ts', import.meta.url), { type: 'module' })
  const { remote, guard, end } = connectWorker<keystores.StretchPassword>(worker, 'password check')
  return guard(remote(...input)).finally(() => end())
}

export const createKeystore = (keys: ViewKeys, password: string, details: keystores.KeystoreDetails) =>
  keystores.createKeystore(keys, password, details, stretchInWorker)

export const passwordLock = (keys: ViewKeys, password: string) =>
  keystores.passwordLock(keys, password, stretchInWorker)

export const unlockWithPassword = (keystore: keystores.Keystore, password: string) =>
  keystores.unlockWithPassword(keystore, password, stretchInWorker)
