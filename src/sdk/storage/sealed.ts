import { bytesToHex, stringToBytes } from 'viem'
import { deriveBytes, wordBytes } from '../../protocol/bytes.ts'
import { seal, unseal } from '../../protocol/cipher.ts'
import { type Network, storagePrefix } from '../chain/connection.ts'
import { decodeJson, encodeJson } from './json.ts'
import type { Store } from './store.ts'

/** Names an account in storage. It cannot be matched to the account's private address. */
export const storageId = (viewKey: bigint) =>
  bytesToHex(deriveBytes(wordBytes(viewKey), 'ghostlight/storage-id/v1', 16)).slice(2)

/** One account's record on one network, encrypted so that a locked device shows nothing. `name` holds its version. */
export function sealedRecord<T>(store: Store, network: Network, viewKey: bigint, name: string) {
  const id = `${storagePrefix(network)}/${storageId(viewKey)}/${name}`
  const key = deriveBytes(wordBytes(viewKey), 'ghostlight/storage/v1', 32)
  async function read(onDamage: () => undefined | Promise<never>): Promise<T | undefined> {
    const sealed = await store.get(id)
    if (!sealed) return undefined
    const bytes = await unseal(key, sealed, stringToBytes(id))
    return bytes ? (decodeJson(bytes) as T) : onDamage()
  }
  return {
    id,
    /** Undefined if it is missing or damaged. */
    read: () => read(() => undefined),
    /** For a record that must not be taken for empty. It throws `damaged()` unless the record is whole or missing. */
    readOrThrow: (damaged: () => Error) => read(() => Promise.reject(damaged())),
    write: async (value: T) => store.set(id, await seal(key, encodeJson(value), stringToBytes(id))),
  }
}
