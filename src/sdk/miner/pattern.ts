import { type Address, getAddress } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { tidy } from '../core/text.ts'

const DIGITS = 40
export const ANY_DIGIT = '.'

export interface AddressPattern {
  /** One character for each hex digit of the address: the one wanted, or `ANY_DIGIT`. */
  template: string
  /** Whether letters must have the template's case in the checksummed address. */
  matchCase: boolean
}

const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

function hexPart(text: string, name: string): string {
  const wrong = /[^0-9a-f]/iu.exec(text)
  if (wrong) throw invalid(`The ${name} holds “${wrong[0]}”, but an address has only 0–9 and a–f.`)
  return text
}

/** The prefix follows the leading zeros, which are counted in hex digits. */
export function parsePattern(input: {
  prefix: string
  suffix: string
  /** A count, or a form field's text. */
  leadingZeros: number | string
  matchCase: boolean
}): AddressPattern {
  const zeros = tidy(String(input.leadingZeros))
  if (!/^\d{0,2}$/.test(zeros) || Number(zeros) > DIGITS)
    throw invalid(`Leading zeros is a whole number up to ${DIGITS}.`)
  const start = '0'.repeat(Number(zeros)) + hexPart(tidy(input.prefix).replace(/^0x/i, ''), 'prefix')
  const end = hexPart(tidy(input.suffix), 'suffix')
  if (start + end === '') throw invalid('Enter a prefix, a suffix or some leading zeros.')
  if (start.length + end.length > DIGITS) throw invalid(`An address has only ${DIGITS} characters.`)
  const template = start.padEnd(DIGITS - end.length, ANY_DIGIT) + end
  return { template: input.matchCase ? template : template.toLowerCase(), matchCase: input.matchCase }
}

/** For each digit of the address, whether the pattern asks for it and it is right. */
export function matchingDigits(address: Address, { template, matchCase }: AddressPattern): boolean[] {
  const digits = (matchCase ? getAddress(address) : address.toLowerCase()).slice(2)
  return [...template].map((wanted, index) => wanted === digits[index])
}

export const wantedDigits = ({ template }: AddressPattern) => template.replaceAll(ANY_DIGIT, '').length

/** The pattern that asks for only the first `count` of its digits. */
export function firstDigits(pattern: AddressPattern, count: number): AddressPattern {
  let kept = 0
  return { ...pattern, template: pattern.template.replace(/\w/g, (digit) => (kept++ < count ? digit : ANY_DIGIT)) }
}

export const matchesPattern = (address: Address, pattern: AddressPattern) =>
  matchingDigits(address, pattern).filter(Boolean).length === wantedDigits(pattern)

export function expectedAttempts({ template, matchCase }: AddressPattern): number {
  const count = (characters: RegExp) => template.match(characters)?.length ?? 0
  return 16 ** count(/[0-9a-f]/gi) * (matchCase ? 2 ** count(/[a-f]/gi) : 1)
}

/** The chance of at least one match in so many attempts. */
export const chanceAfter = (attempts: number, pattern: AddressPattern) =>
  -Math.expm1(-attempts / expectedAttempts(pattern))
