import { hkdf } from '@noble/hashes/hkdf.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js'
import { concatBytes, type Hex, numberToHex, stringToBytes } from 'viem'

export type Bytes = Uint8Array<ArrayBuffer>

export const randomBytes = (length: number): Bytes => crypto.getRandomValues(new Uint8Array(length))

export const joinBytes = (...parts: Uint8Array[]) => concatBytes(parts) as Bytes

// For bulk: noble uses the engine's own conversion where there is one, which viem does not.
export const hexOf = (bytes: Uint8Array): Hex => `0x${bytesToHex(bytes)}`
export const bytesOf = (hex: Hex) => hexToBytes(hex.slice(2)) as Bytes

export const wordHex = (value: bigint): Hex => numberToHex(value, { size: 32 })

export const wordBytes = (value: bigint) => bytesOf(wordHex(value))

export const sha256Hex = async (bytes: Uint8Array) =>
  hexOf(new Uint8Array(await crypto.subtle.digest('SHA-256', bytes as Bytes)))

/** HKDF-SHA256. */
export function deriveBytes(secret: Uint8Array, info: string, length: number, salt?: Uint8Array) {
  return hkdf(sha256, secret, salt, stringToBytes(info), length) as Bytes
}
