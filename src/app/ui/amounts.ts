import { formatUnits } from 'viem'
import { type AmountOptions, parseAmount, withClearPoint } from '../../sdk/client/internal/basics.ts'
import { parseSupply } from '../../sdk/client/internal/tokens.ts'
import { check } from '../lib/action.ts'
import { browserLocales, locale } from '../lib/language.ts'

const decimalMarkOf = (tag?: string) => (1.5).toLocaleString(tag, { numberingSystem: 'latn' }).charAt(1)

// Any of the browser's languages counts: many people run an English browser and write numbers their own way.
export const decimalComma = [locale, ...browserLocales].some((tag) => decimalMarkOf(tag) === ',')

/** Parses the text of an amount field. Where decimals are written with a comma, `1.500` is refused as ambiguous. */
export const parseTypedAmount = (text: string, decimals: number, options?: AmountOptions) =>
  parseAmount(text, decimals, { ...options, decimalComma })

/** Like `parseTypedAmount`, for an amount to mint. */
export const parseTypedSupply = (text: string, decimals: number, options?: AmountOptions) =>
  parseSupply(text, decimals, { ...options, decimalComma })

const wholeNumbers = new Intl.NumberFormat(locale, { numberingSystem: 'latn', useGrouping: 'min2' })
const decimalMark = decimalMarkOf(locale) === ',' ? ',' : '.'

export const countText = (count: number | bigint) => wholeNumbers.format(count)

/**
 * An exact amount, as the locale writes it. It has only one reading: `12,345` gets a fraction and `1,234` a fourth
 * decimal. So, copied into an amount field, it parses to the same value.
 */
export function displayAmount(amount: bigint, decimals: number): string {
  if (amount < 0n) return `−${displayAmount(-amount, decimals)}`
  const [whole = '0', fraction = ''] = formatUnits(amount, decimals).split('.')
  const grouped = countText(BigInt(whole))
  const write = (start: string, end: string) => (end ? start + decimalMark + end : start)
  const clearer = fraction ? write(grouped, `${fraction}0`) : decimals > 0 && write(grouped, '00')
  const readsBack = (text: string | false) =>
    !!text && check(() => parseTypedAmount(text, decimals, { allowZero: true })).value === amount
  return [write(grouped, fraction), clearer].find(readsBack) || write(whole, fraction)
}

const SHORT_DIGITS = 4

/** Cuts a long fraction to four decimals, or to four significant digits below one. It never rounds up. */
export function shortenAmount(amount: bigint, decimals: number): bigint {
  const cut = Math.min(decimals, String(amount).length) - SHORT_DIGITS
  return cut > 0 ? amount - (amount % 10n ** BigInt(cut)) : amount
}

/** The text that the app itself puts into an amount field. A draft may outlive a change of locale, so it suits all. */
export const amountInputText = (amount: bigint, decimals: number) => withClearPoint(formatUnits(amount, decimals))

/** Rounds up to so many significant digits, for an upper limit or a suggestion. Never for an amount that is sent. */
export function roundUp(amount: bigint, digits: number): bigint {
  const unit = 10n ** BigInt(Math.max(0, String(amount).length - digits))
  return ((amount + unit - 1n) / unit) * unit
}
