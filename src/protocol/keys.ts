import { bytesToBigInt } from 'viem'
import { deriveBytes, wordBytes } from './bytes.ts'
import { FIELD, hash1 } from './field.ts'
import { importX25519, type X25519Key } from './x25519.ts'

export const ENTROPY_LENGTH = 16

/** Enough to pay an account. */
export interface Payee {
  owner: bigint
  memoPublicKey: Uint8Array
}

/** Enough to see an account's notes and spends. */
export interface ViewKeys extends Payee {
  viewKey: bigint
  memoKey: X25519Key
}

/** Enough to spend. */
export interface SpendKeys extends ViewKeys {
  entropy: Uint8Array
  spendKey: bigint
}

export const memoSecretKey = (viewKey: bigint) => deriveBytes(wordBytes(viewKey), 'ghostlight/memo-key/v1', 32)

export async function deriveViewKeys(viewKey: bigint): Promise<ViewKeys> {
  const memoKey = await importX25519(memoSecretKey(viewKey))
  return { viewKey, owner: hash1(viewKey), memoKey, memoPublicKey: memoKey.publicKey }
}

export async function deriveKeys(entropy: Uint8Array): Promise<SpendKeys> {
  const spendKey = bytesToBigInt(deriveBytes(entropy, 'ghostlight/spend-key/v1', 48)) % FIELD
  return { entropy, spendKey, ...(await deriveViewKeys(hash1(spendKey))) }
}

export const canSpend = (keys: ViewKeys): keys is SpendKeys => 'spendKey' in keys

/** The one-use account that is funded by the sender's memo with this `epk`. */
export function sharedAccountEntropy(senderEntropy: Uint8Array, epk: Uint8Array) {
  return deriveBytes(senderEntropy, 'ghostlight/shared/v1', ENTROPY_LENGTH, epk)
}
