// What a cell appears to hold. These tests are loose on purpose: a mistyped address still marks an address column.

import { GhostError } from '../../../protocol/error.ts'
import { parseAmount } from '../../core/amount.ts'

const MAX_AMOUNT_LENGTH = 120
const ADDRESS = /^([a-z\d-]+:){0,2}(pay-)?(0x[a-z\d]{30,50}|ghost1[a-z\d]+)([@/?]\S*)?$/i
const CURRENCY_CODES = new Set(Intl.supportedValuesOf('currency'))
const ADDRESSES_INSIDE = /ghost1[a-z\d]{90,}|0x[\da-f]{40}(?![\da-f])/gi
/** Some of these symbols are ordinary words in lower case. */
const CASED_SYMBOL = /^(\p{L}{0,2}\p{Sc}|g[A-Z]{2,}|SOL|POL|ARB|OP|UNI|LINK)$/u
const COMMON_SYMBOL =
  /^((w|st|wst|cb)?(eth|btc)|(usd[cte]?|eurc?)(\.e)?|[bt]usd|pyusd|x?dai|bnb|matic|avax|gbp|chf|jpy|ether|bitcoin|tether|dollars?|euros?)$/i
const SCALE =
  /^([kmg]?wei|sats?|satoshis?|cents?|(base|raw) units?|k|m|mm|mn|mio|bn|(hundred|thousand|[mb]illion)s?|%|‰|percent|pct|bps)$/i
const CODE_AND_WORD = /^(ALL|BAM|BOB|COP|CUP|GEL|MAD|MOP|PEN|RON|SOS|TOP|TRY)$/

export const looksLikeAddress = (cell: string) => ADDRESS.test(cell)

/** The addresses among a cell's other text. The start of a transaction's hash is not one. */
export const addressesInside = (cell: string): string[] => cell.match(ADDRESSES_INSIDE) ?? []

/** Whether this names money, though perhaps none that the deployment has. */
export const looksLikeCurrency = (text: string) =>
  CURRENCY_CODES.has(text) || CASED_SYMBOL.test(text) || COMMON_SYMBOL.test(text)

/** Whether this changes what a number is worth, as `wei`, `million` and `%` do. */
export const looksLikeScale = (text: string) => SCALE.test(text)

/** Whether this is a currency's code that is more often a word or a name, such as `ALL` or `BOB`. */
export const isCodeAndWord = (text: string) => CODE_AND_WORD.test(text)

/** Whether a unit could as well be a name, a word or an initial: `Ghost`, `Wei`, `ALL`, `M`. */
export const couldBeWord = (unit: string) =>
  isCodeAndWord(unit) ||
  /^(Dai|Wei|Sat|MM|MN|OP|\p{L})$/u.test(unit) ||
  (/^\p{Lu}\p{Ll}+$/u.test(unit) && !looksLikeCurrency(unit) && !looksLikeScale(unit))

/** Separates `10 gUSDC`, `gUSDC 10` and `$10` into the number and its unit. */
export function splitUnit(cell: string): { number: string; unit?: string } {
  if (cell.length > MAX_AMOUNT_LENGTH || /^[\d.,]+e[+-]?\d+$|^0x/i.test(cell)) return { number: cell }
  const match =
    /^(?<number>[^\p{L}\p{Sc}]*\d) ?(?<unit>[\p{L}\p{Sc}]\S*)$/u.exec(cell) ??
    /^(?<unit>\p{L}*\p{Sc}|\p{L}\S* )(?<number>[^\p{L}\p{Sc}]*\d)$/u.exec(cell)
  return { number: match?.groups?.number ?? cell, unit: match?.groups?.unit?.trim() }
}

export function looksLikeAmount(cell: string, isUnit: (text: string) => boolean): boolean {
  const { number, unit } = splitUnit(cell)
  if (!/\d/.test(number) || (unit && !isUnit(unit))) return false
  try {
    return parseAmount(number, MAX_AMOUNT_LENGTH) > 0n
  } catch (error) {
    return error instanceof GhostError && error.code === 'AMBIGUOUS_AMOUNT'
  }
}

/** Whether two neighbouring cells could be one amount, which the file's separator has cut in two. */
export function looksSplit(
  amount: string,
  next: string,
  separator: string,
  isUnit: (text: string) => boolean,
): boolean {
  const { number, unit } = splitUnit(`${amount}${separator}${next}`)
  if (unit && !isUnit(unit)) return false
  if (separator === ',') return /^\d+([. ]\d{3})*,\d{1,3}(\.\d+)?$/.test(number)
  return separator === ' ' && /^\d{1,3} \d{3}([.,]\d+)?$/.test(number)
}
