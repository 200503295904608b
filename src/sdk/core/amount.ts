import { formatUnits } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { tidy } from './text.ts'

const MAX_LENGTH = 120
const invalid = (message: string) => new GhostError('INVALID_AMOUNT', message)

/** Each way of writing a number that has only one reading: [whole part, fraction]. */
const NOTATIONS = [
  /^(\d*)(?:[.,](\d*))?$/,
  /^([1-9]\d{0,2}(?:[ '’_]\d{3})+)(?:[.,](\d*))?$/,
  /^([1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.(\d*))?$/,
  /^([1-9]\d{0,2}(?:\.\d{3})+)(?:,(\d*))?$/,
]

const COMMA_OR_THOUSANDS = /^[1-9]\d{0,2},\d{3}$/
const POINT_OR_THOUSANDS = /^[1-9]\d{0,2}\.\d{3}$/

function checkDecimals(decimals: number) {
  if (!Number.isInteger(decimals) || decimals < 0 || decimals > 255)
    throw invalid('An amount needs its token’s decimals, a whole number from 0 to 255.')
}

export interface AmountOptions {
  allowZero?: boolean
  /** The person writes decimals with a comma, as in German, so the point in `1.500` may group thousands. */
  decimalComma?: boolean
}

/** Gives `1.234` a fourth decimal, so that nobody can take its point for a thousands separator. */
export const withClearPoint = (text: string) => (POINT_OR_THOUSANDS.test(text) ? `${text}0` : text)

/**
 * Reads an amount that a person typed, and returns it in base units. It never rounds, and never guesses.
 * @throws GhostError `INVALID_AMOUNT`, or `AMBIGUOUS_AMOUNT` where a separator could mean two things, as in `1,500`.
 * @example
 * parseAmount('1,234.5', 6) // 1234500000n
 */
export function parseAmount(input: string, decimals: number, options: AmountOptions = {}): bigint {
  const { allowZero, decimalComma } = options
  if (typeof input !== 'string') throw invalid('An amount is read from text, since a number may be rounded already.')
  checkDecimals(decimals)
  if (input.length > MAX_LENGTH) throw invalid('This amount is too long.')
  const text = tidy(input).replace(/^\+/, '')
  if (text === '') throw invalid('Enter an amount.')
  if (/^[-−–]/.test(text)) throw invalid('The amount cannot be negative.')
  if (COMMA_OR_THOUSANDS.test(text) || (decimalComma && POINT_OR_THOUSANDS.test(text))) {
    const asDecimal = text.replace(',', '.').replace(/\.?0+$/, '')
    throw new GhostError(
      'AMBIGUOUS_AMOUNT',
      `Does “${text}” mean ${text.replace(/[.,]/, '')} or ${decimalComma ? withClearPoint(asDecimal) : asDecimal}? Type the one you mean.`,
    )
  }
  if (/^[\d.,]+e[+-]?\d+$/i.test(text))
    throw invalid('An amount with an exponent may have been rounded. Write out all its digits.')
  const match = /\d/.test(text) && NOTATIONS.map((notation) => notation.exec(text)).find(Boolean)
  if (!match) throw invalid('This is not an amount. Use digits and one decimal point, as in 12.5.')

  const fraction = (match[2] ?? '').replace(/0+$/, '')
  if (fraction.length > decimals) {
    throw invalid(
      decimals === 0
        ? 'This token comes in whole units only.'
        : `This token has only ${decimals} decimals, and amounts are never rounded.`,
    )
  }
  const amount = BigInt(`0${match[1]?.replace(/\D/g, '')}${fraction.padEnd(decimals, '0')}`)
  if (amount === 0n && !allowZero) throw invalid('The amount must be more than zero.')
  return amount
}

/**
 * Writes base units for a person, exactly, with long numbers grouped by narrow spaces. Given the same option,
 * `parseAmount` reads the result back.
 * @throws GhostError `INVALID_AMOUNT` if the amount is not a bigint.
 * @example
 * formatAmount(1234500000n, 6) // '1234.5'
 */
export function formatAmount(amount: bigint, decimals: number, { decimalComma = false } = {}): string {
  if (typeof amount !== 'bigint') throw invalid('An amount is a bigint of base units.')
  checkDecimals(decimals)
  const digits = formatUnits(amount, decimals)
  return (decimalComma ? withClearPoint(digits) : digits).replace(/^\d{5,}/, (whole) =>
    whole.replace(/\B(?=(\d{3})+$)/g, '\u202f'),
  )
}
