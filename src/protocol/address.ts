import { bech32m } from '@scure/base'
import { bytesToBigInt } from 'viem'
import { joinBytes, wordBytes } from './bytes.ts'
import { GhostError } from './error.ts'
import { FIELD } from './field.ts'
import type { Payee } from './keys.ts'

const VERSION = 1
const PRIVATE_ADDRESS = { prefix: 'ghost', name: 'private address', length: 64 }
const VIEWING_KEY = { prefix: 'ghostview', name: 'viewing key', length: 32 }
type Format = typeof PRIVATE_ADDRESS

function encode({ prefix }: Format, ...parts: Uint8Array[]): string {
  return bech32m.encode(prefix, bech32m.toWords(joinBytes(Uint8Array.of(VERSION), ...parts)), false)
}

/** Both formats start with a field element. The library's errors quote their input, so they are never passed on. */
function decode({ prefix, name, length }: Format, input: string) {
  const invalid = (message: string) => new GhostError('INVALID_ADDRESS', message)
  // Mail and chat programs wrap long lines, and phones capitalise the first letter.
  const text = input.replace(/[\s\p{Cf}]/gu, '').toLowerCase()
  if (!text.startsWith(`${prefix}1`)) {
    throw invalid(
      text.startsWith(`${VIEWING_KEY.prefix}1`)
        ? 'This is a viewing key, which should stay secret. A private address starts with “ghost1”.'
        : `A ${name} starts with “${prefix}1”.`,
    )
  }
  const decoded = bech32m.decodeUnsafe(text, 256)
  const bytes = decoded && decoded.prefix === prefix && bech32m.fromWordsUnsafe(decoded.words)
  if (!bytes) throw invalid(`This ${name} has a typing mistake or is cut short. Copy it again.`)
  if (bytes[0] !== VERSION) {
    throw new GhostError('UNSUPPORTED_VERSION', `This ${name} is of a version that this release cannot read.`)
  }
  if (bytes.length !== 1 + length) throw invalid(`This ${name} has the wrong length.`)
  const element = bytesToBigInt(bytes.subarray(1, 33))
  if (element === 0n || element >= FIELD) throw invalid(`This ${name} belongs to no account.`)
  return { element, rest: bytes.slice(33) }
}

export const encodePrivateAddress = (payee: Payee) =>
  encode(PRIVATE_ADDRESS, wordBytes(payee.owner), payee.memoPublicKey)

export function decodePrivateAddress(text: string): Payee {
  const { element, rest } = decode(PRIVATE_ADDRESS, text)
  return { owner: element, memoPublicKey: rest }
}

export const encodeViewingKey = (viewKey: bigint) => encode(VIEWING_KEY, wordBytes(viewKey))

export const decodeViewingKey = (text: string) => decode(VIEWING_KEY, text).element
