import type { Token } from '../../../sdk/client/internal/network.ts'
import { amountText } from '../../ui/values.tsx'

/** Undefined where there is none. */
export function dustText({ notes, amount }: { notes: number; amount: bigint }, token: Token) {
  if (notes === 0) return undefined
  const where = notes === 1 ? 'a note that is' : `${notes} notes that are`
  return `${amountText(amount, token)} stays as dust, in ${where} not worth the fee to spend.`
}
