// For public records that money depends on. A checksum is on the first line, since a flipped digit would still parse.
import { keccak256, stringToBytes } from 'viem'
import { parse, stringify } from './json.ts'

export const digest = (text: string) => keccak256(stringToBytes(text))

export function encodeChecked(value: unknown) {
  const text = stringify(value)
  return stringToBytes(`${digest(text)}\n${text}`)
}

/** Undefined if it is damaged. */
export function decodeChecked(bytes: Uint8Array): unknown {
  const [checksum, text = ''] = new TextDecoder().decode(bytes).split('\n')
  return checksum === digest(text) ? parse(text) : undefined
}
