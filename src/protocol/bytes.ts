import { hkdf } from '@noble/hashes/hkdf.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { concatBytes, type Hex, numberToBytes, numberToHex, stringToBytes } from 'viem'

export type Bytes = Uint8Array<ArrayBuffer>

export const randomBytes = (length: number): Bytes => crypto.getRandomValues(new Uint8Array(length))

export const joinBytes = (...parts: Uint8Array[]) => concatBytes(parts) as Bytes

export const wordBytes = (value: bigint) => numberToBytes(value, { size: 32 })

export const wordHex = (value: bigint): Hex => numberToHex(value, { size: 32 })

/** HKDF-SHA256. */
export function deriveBytes(secret: Uint8Array, info: string, length: number, salt?: Uint8Array) {
  return hkdf(sha256, secret, salt, stringToBytes(info), length) as Bytes
}
