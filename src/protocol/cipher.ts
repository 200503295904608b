import { gcm } from '@noble/ciphers/aes.js'
import { type Bytes, joinBytes, randomBytes } from './bytes.ts'

const NONCE_LENGTH = 12

const importKey = (key: Uint8Array) =>
  crypto.subtle.importKey('raw', key as Bytes, 'AES-GCM', false, ['encrypt', 'decrypt'])

function parameters(nonce: Uint8Array, associatedData: Uint8Array): AesGcmParams {
  return { name: 'AES-GCM', iv: nonce as Bytes, additionalData: associatedData as Bytes }
}

/** AES-256-GCM with the tag appended. The default nonce of zeros is safe only for a key that is used once. */
export async function encrypt(
  key: Uint8Array,
  plaintext: Uint8Array,
  associatedData: Uint8Array,
  nonce = new Uint8Array(NONCE_LENGTH),
): Promise<Bytes> {
  return new Uint8Array(
    await crypto.subtle.encrypt(parameters(nonce, associatedData), await importKey(key), plaintext as Bytes),
  )
}

/** Undefined if the ciphertext was altered or is for another key. */
export async function decrypt(
  key: Uint8Array,
  ciphertext: Uint8Array,
  associatedData: Uint8Array,
  nonce: Uint8Array = new Uint8Array(NONCE_LENGTH),
): Promise<Bytes | undefined> {
  const imported = await importKey(key)
  try {
    return new Uint8Array(await crypto.subtle.decrypt(parameters(nonce, associatedData), imported, ciphertext as Bytes))
  } catch (error) {
    return undefinedIfRefused(error)
  }
}

/** `decrypt` for a scan, which tries every memo. WebCrypto takes twice as long, and leaves a key object behind. */
export function decryptQuickly(
  key: Uint8Array,
  ciphertext: Uint8Array,
  associatedData: Uint8Array,
): Uint8Array | undefined {
  try {
    return gcm(key, new Uint8Array(NONCE_LENGTH), associatedData).decrypt(ciphertext)
  } catch (error) {
    if (!/invalid.* tag/.test((error as Error).message)) throw error
  }
}

/** For a key that is used many times: a random nonce, then the ciphertext. */
export async function seal(key: Uint8Array, plaintext: Uint8Array, associatedData: Uint8Array): Promise<Bytes> {
  const nonce = randomBytes(NONCE_LENGTH)
  return joinBytes(nonce, await encrypt(key, plaintext, associatedData, nonce))
}

export async function unseal(key: Uint8Array, sealed: Uint8Array, associatedData: Uint8Array) {
  if (sealed.length < NONCE_LENGTH) return undefined
  return decrypt(key, sealed.subarray(NONCE_LENGTH), associatedData, sealed.subarray(0, NONCE_LENGTH))
}

/** WebCrypto refuses bad data with these two names. Any other failure must not pass for "not yours". */
export function undefinedIfRefused(error: unknown): undefined {
  const { name } = error as Error
  if (name !== 'OperationError' && name !== 'DataError') throw error
}
