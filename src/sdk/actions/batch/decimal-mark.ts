// Reads `1,500` and `1.500` once their author has said how the file writes decimals.
import { parseAmount } from '../../core/amount.ts'
import { invalid, quoted } from './faults.ts'

export const DECIMAL_MARKS = ['.', ','] as const
export type DecimalMark = (typeof DECIMAL_MARKS)[number]

export const hasTwoReadings = (number: string) => /^\+?[1-9]\d{0,2}[.,]\d{3}$/.test(number)

/** The number without its groups, and with a fraction that nobody could take for one. */
function plainNumber(number: string, mark: DecimalMark): string {
  const [whole = '', ...fractions] = number.split(mark).map((part) => part.replace(/\D/g, ''))
  return `${whole}.${fractions.join('')}0000`
}

/** Refuses a number that contradicts `mark`: in a file that mixes notations, the answer may not hold for every line. */
export function parseMarkedAmount(number: string, decimals: number, mark: DecimalMark | undefined): bigint {
  if (!mark) return parseAmount(number, decimals)
  if (hasTwoReadings(number)) return parseAmount(plainNumber(number, mark), decimals)
  const amount = parseAmount(number, decimals)
  const most = 255
  if (parseAmount(number, most) === parseAmount(plainNumber(number, mark), most)) return amount
  throw invalid(`${quoted(number)} does not write its decimals with “${mark}”, as the other amounts are said to.`)
}
