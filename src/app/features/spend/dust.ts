import { plural } from '@lingui/core/macro'
import type { Token } from '../../../sdk/client/internal/network.ts'
import { amountText } from '../../ui/values.tsx'

/** Undefined where there is none. */
export function dustText({ notes, amount }: { notes: number; amount: bigint }, token: Token) {
  if (notes === 0) return undefined
  const dust = amountText(amount, token)
  return plural(notes, {
    one: `${dust} stays as dust, in a note that is not worth the fee to spend.`,
    other: `${dust} stays as dust, in # notes that are not worth the fee to spend.`,
  })
}
