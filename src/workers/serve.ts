import { expose } from 'comlink'
import { reportUnreadableToParent } from './unreadable.ts'
import './errors.ts'

/** The worker's end of `connectWorker`. Only plain data may pass: WebKit cannot deserialise an X25519 CryptoKey. */
export function serve(api: object) {
  reportUnreadableToParent()
  expose(api)
}
