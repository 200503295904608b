import { formatUnits } from 'viem'
import { type AmountOptions, formatAmount, parseAmount, withClearPoint } from '../../sdk/client/internal/basics.ts'
import { parseSupply } from '../../sdk/client/internal/tokens.ts'

function writesDecimalComma(locale?: string): boolean {
  try {
    return (1.5).toLocaleString(locale).includes(',')
  } catch {
    // Some browsers report a malformed tag, such as en-US@posix.
    return false
  }
}

// Any of the browser's languages counts: many people run an English browser and write numbers their own way.
const decimalComma = [undefined, ...(globalThis.navigator?.languages ?? [])].some(writesDecimalComma)

/** Parses the text of an amount field. Where decimals are written with a comma, `1.500` is refused as ambiguous. */
export const parseTypedAmount = (text: string, decimals: number, options?: AmountOptions) =>
  parseAmount(text, decimals, { ...options, decimalComma })

/** Like `parseTypedAmount`, for an amount to mint. */
export const parseTypedSupply = (text: string, decimals: number, options?: AmountOptions) =>
  parseSupply(text, decimals, { ...options, decimalComma })

/** An amount to show. Copied into an amount field, it parses to the same value. */
export const displayAmount = (amount: bigint, decimals: number) => formatAmount(amount, decimals, { decimalComma })

/** The text that the app itself puts into an amount field. A draft may outlive a change of locale, so it suits all. */
export const amountInputText = (amount: bigint, decimals: number) => withClearPoint(formatUnits(amount, decimals))

/** For showing an upper limit, which needs no more than two digits and must never be lowered. */
export function roundUpToTwoDigits(amount: bigint): bigint {
  const unit = 10n ** BigInt(Math.max(0, String(amount).length - 2))
  return ((amount + unit - 1n) / unit) * unit
}
