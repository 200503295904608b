// The merges that prepare a transfer belong to that transfer's row of the history.
import type { Activity } from './activity.ts'
import type { Delivery } from './deliveries.ts'

export const transactionsOf = (item: Activity) =>
  [...(item.merges ?? []), ...(item.parts ?? [item])].map(({ transaction }) => transaction)

/** Takes rows whose parts are joined. A merge that led to no delivery keeps a row of its own. */
export function foldMerges(rows: Activity[], deliveries: Delivery[]): Activity[] {
  const marks = new Map(deliveries.flatMap(({ kind, leaf, mark }) => (kind === 'commit' ? [] : [[leaf, mark]])))
  const transferOf = ({ spent = 0n, token }: Activity) => marks.get(spent) && `${marks.get(spent)} ${token}`
  const delivering = new Map(rows.filter(({ merged }) => !merged).map((row) => [transferOf(row), row]))
  delivering.delete(undefined)
  return rows.filter((row) => {
    if (!row.merged) return true
    const merges = row.parts ?? [row]
    const target = delivering.get(transferOf(row))
    if (target) Object.assign(target, { fee: target.fee + row.fee, merges })
    // Each merge after the first also takes the note that the one before it made.
    else row.merged = merges.reduce((notes, { merged = 0 }) => notes + merged - 1, 1)
    return !target
  })
}
