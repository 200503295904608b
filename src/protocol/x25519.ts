import { hexToBytes } from 'viem'
import { type Bytes, joinBytes } from './bytes.ts'
import { undefinedIfRefused } from './cipher.ts'
import { GhostError } from './error.ts'

// WebCrypto takes a secret key only inside PKCS #8 (RFC 8410).
const PKCS8_PREFIX = hexToBytes('0x302e020100300506032b656e04220420')
const BASE_POINT = Uint8Array.from({ length: 32 }, (_, index) => (index === 0 ? 9 : 0))

export interface X25519Key {
  secret: CryptoKey
  publicKey: Bytes
}

async function multiply(secret: CryptoKey, point: Uint8Array): Promise<Bytes> {
  const peer = await crypto.subtle.importKey('raw', point as Bytes, 'X25519', false, [])
  return new Uint8Array(await crypto.subtle.deriveBits({ name: 'X25519', public: peer }, secret, 256))
}

export async function importX25519(secretKey: Uint8Array): Promise<X25519Key> {
  // WebKit on Linux refuses a secret whose first byte is zero. X25519 discards that byte's low three bits (RFC 7748).
  const encoded = joinBytes(
    PKCS8_PREFIX,
    secretKey.map((byte, index) => (index === 0 ? byte | 1 : byte)),
  )
  try {
    const secret = await crypto.subtle.importKey('pkcs8', encoded, 'X25519', false, ['deriveBits'])
    return { secret, publicKey: await multiply(secret, BASE_POINT) }
  } catch (cause) {
    throw new GhostError(
      'UNSUPPORTED',
      'This browser lacks the X25519 encryption that private accounts need. Update it, and open the app over HTTPS.',
      { cause },
    )
  }
}

/** Undefined for a public key of small order, whose all-zero secret everyone knows. */
export async function sharedSecret(key: X25519Key, publicKey: Uint8Array): Promise<Bytes | undefined> {
  const secret = await multiply(key.secret, publicKey).catch(undefinedIfRefused)
  return secret?.some((byte) => byte !== 0) ? secret : undefined
}
