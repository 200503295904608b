// What a cell appears to hold. These tests are loose on purpose: a mistyped address still marks an address column.

import { GhostError } from '../../../protocol/error.ts'
import { parseAmount } from '../../core/amount.ts'

const MAX_AMOUNT_LENGTH = 120
const ADDRESS = /^([a-z\d-]+:){0,2}(pay-)?(0x[a-z\d]{30,50}|ghost1[a-z\d]+)([@/?]\S*)?$/i
const CURRENCY_CODES = new Set(Intl.supportedValuesOf('currency'))
const COMMON_SYMBOL = /^(\p{L}{0,2}\p{Sc}|g[A-Z]{2,}|W?ETH|W?BTC|USD[CT]|EURC|DAI)$/u

export const looksLikeAddress = (cell: string) => ADDRESS.test(cell)

/** Whether this names money, though perhaps none that the deployment has. */
export const looksLikeCurrency = (text: string) => CURRENCY_CODES.has(text) || COMMON_SYMBOL.test(text)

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
