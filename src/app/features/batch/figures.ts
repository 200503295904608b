import { isHighFee } from '../../../sdk/client/internal/transfers.ts'
import type { BatchRow } from '../../../sdk/client/types.ts'
import { amountText } from '../../ui/values.tsx'

export const isPaid = ({ status }: BatchRow) => status === 'paid' || status === 'paid-before'

export const countInDoubt = (rows: BatchRow[]) => rows.filter(({ mayStillArrive }) => mayStillArrive).length

export const hasHighFee = ({ fee, amount }: BatchRow) => isHighFee(fee, amount)

/** A long batch outlasts a relayer's price, so the review asks for a quarter more than today's fee. */
export const feeLimitOf = ({ fee }: BatchRow) => fee + fee / 4n

/** One exact sum for each token, leaving out those of zero. */
export function sumTexts(rows: BatchRow[], pick: (row: BatchRow) => bigint): string[] {
  const sums = new Map<BatchRow['token'], bigint>()
  for (const row of rows) sums.set(row.token, (sums.get(row.token) ?? 0n) + pick(row))
  return [...sums].flatMap(([token, sum]) => (sum > 0n ? amountText(sum, token) : []))
}

export const sumText = (rows: BatchRow[], pick: (row: BatchRow) => bigint) => sumTexts(rows, pick).join(' + ')
