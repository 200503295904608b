import { type Address, getAddress } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { tidy } from './text.ts'

const invalid = (message: string) => new GhostError('INVALID_ADDRESS', message)

/** Returns the checksummed address. An address in all lower or all upper case has no checksum, and is accepted. */
export function parseAddress(input: string): Address {
  const text = tidy(input)
  if (text === '') throw invalid('Enter an address.')
  if (/^ghost/i.test(text)) throw invalid('This is a private address. A public one, starting with 0x, is needed here.')
  const digits = /^0x([0-9a-f]{40})$/i.exec(text)?.[1]
  if (!digits) throw invalid('An address is 0x followed by 40 characters, each 0–9 or a–f.')
  const address = getAddress(`0x${digits.toLowerCase()}`)
  if (digits !== digits.toLowerCase() && digits !== digits.toUpperCase() && address !== `0x${digits}`) {
    throw invalid('This address fails its checksum, so it probably has a typing mistake. Copy it again.')
  }
  return address
}
