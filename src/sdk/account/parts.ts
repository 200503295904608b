// A transfer that took several transactions is one row of the history, for its sender and for its payee.
import { markIn } from '../../protocol/marks.ts'
import { DAY } from '../core/time.ts'
import type { Activity } from './activity.ts'
import type { TimeOf } from './block-clock.ts'
import type { Delivery } from './deliveries.ts'

/** The row has the id of its first part, so that it keeps its id as more parts arrive, and the place of its last. */
function rowOf(parts: [Activity, ...Activity[]]): Activity {
  const { block, time, transaction } = parts.at(-1) as Activity
  const total = (field: 'amount' | 'fee') => parts.reduce((sum, part) => sum + part[field], 0n)
  if (parts.length === 1) return parts[0]
  return { ...parts[0], amount: total('amount'), fee: total('fee'), block, time, transaction, parts }
}

/** Takes and returns rows oldest first. */
export function joinParts(activity: Activity[], deliveries: Delivery[], timeOf: TimeOf): Activity[] {
  const requestMarks = new Map(deliveries.flatMap(({ kind, leaf, mark }) => (kind === 'commit' ? [] : [[leaf, mark]])))
  function markOf({ kind, spent, payment }: Activity) {
    if (spent !== undefined) return requestMarks.get(spent)
    const found = kind === 'received' && payment ? markIn(payment.blinding) : undefined
    return found && found.kind !== 'request' ? found.kind + found.mark : undefined
  }

  const rows: [Activity, ...Activity[]][] = []
  const latest = new Map<string, Activity[]>()
  for (const item of activity) {
    const mark = markOf(item)
    const { kind, token, counterparty, forwarding, reference } = item
    const id = [mark, kind, token, counterparty, forwarding?.action, forwarding?.domain].join()
    const parts = mark ? latest.get(id) : undefined
    // A payer may use one reference every month, and a payee cannot tell that from parts except by the time.
    const isNewPayment =
      parts && kind === 'received' && reference && timeOf(item) - timeOf(parts.at(-1) as Activity) > DAY
    if (parts && !isNewPayment) parts.push(item)
    else latest.set(id, rows[rows.push([item]) - 1] as Activity[])
  }
  return rows.map(rowOf)
}
