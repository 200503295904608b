// What the chain shows of payments that equal a list's rows. It needs no record, so it holds on any device.
import type { Hex } from 'viem'
import { batchRowKey, requestMark } from '../../../protocol/marks.ts'
import { transactionsOf } from '../../account/merges.ts'
import type { AccountView } from '../../account/view.ts'
import { isSpend, liveDeliveries, type Operation } from '../../operations/operation.ts'
import { DEFAULT_BATCH, identifyRows, type Payment } from './record.ts'

/** A payment outside the rounds matches no key, so the search is bounded. What it misses, `paidOutsideBatch` finds. */
const SEARCHED = { transfers: 50, keys: 20_000 }

export interface Moment {
  block: number
  /** In Unix seconds, where it is known. */
  time?: number
}

interface Transfer extends Moment {
  mark?: Hex
  target: string
  amount: bigint
}

const targetOf = ({ to, token }: Payment) => `${to} ${token.address}`

/** The account's payments and reveals, newest first, each with its parts added up. */
function transfersIn({ activity, deliveries }: AccountView): Transfer[] {
  const moments = new Map(activity.flatMap((item) => transactionsOf(item).map((hash) => [hash, item] as const)))
  const transfers = new Map<string, Transfer>()
  for (const { kind, mark, to, token, amount, transaction } of deliveries) {
    if (kind !== 'pay' && kind !== 'reveal') continue
    const { block = 0, time } = moments.get(transaction) ?? {}
    const id = mark ?? transaction
    transfers.set(id, {
      mark,
      target: `${to} ${token}`,
      amount: amount + (transfers.get(id)?.amount ?? 0n),
      block,
      time,
    })
  }
  return [...transfers.values()].sort((a, b) => b.block - a.block)
}

/** The rows among `due` that equal a payment which was made under none of the batch's `ownMarks`. */
export function paidOutsideBatch<T extends Payment>(view: AccountView, due: T[], ownMarks: Set<Hex | undefined>): T[] {
  const others = transfersIn(view).filter(({ mark }) => !ownMarks.has(mark))
  const paid = new Set(others.map(({ target, amount }) => `${target} ${amount}`))
  return due.filter((row) => paid.has(`${targetOf(row)} ${row.amount}`))
}

/** The batches that take their name from a count, so that any device can find them again. */
const roundName = (round: number) => (round === 1 ? DEFAULT_BATCH : `round ${round}`)

export interface Rounds {
  /** The round that last paid or began any of the rows, how many of them it has paid in full and not, and when. */
  last?: { batch: string; paid: number; unpaid: number; at?: Moment }
  /** The first later round that has none of them. */
  next: string
}

export function findRounds(viewKey: bigint, view: AccountView, operations: Operation[], rows: Payment[]): Rounds {
  const transfers = transfersIn(view)
  // What a relayer or wallet has, and may yet send, is newer than anything on the chain.
  const pending = operations
    .filter(isSpend)
    .filter((operation) => liveDeliveries(operation, view.time).length > 0 && operation.closed !== 'done')
    .map(({ mark, to, token }) => ({ mark, target: `${to} ${token}` }))
  const attempts = [...pending, ...transfers]
  const marks = new Set(attempts.map(({ mark }) => mark))
  const identified = identifyRows(rows)
  const markOf = (round: number, { row, repeats }: (typeof identified)[number]) =>
    requestMark(viewKey, batchRowKey(roundName(round), { ...row, token: row.token.address, repeats }))

  function lastRound() {
    const targets = new Set(rows.map(targetOf))
    const newest = attempts.filter(({ target }) => targets.has(target)).slice(0, SEARCHED.transfers)
    const candidates = identified.filter(({ row }) => newest.some(({ target }) => target === targetOf(row)))
    // Each round was begun because an earlier one had paid, so there are no more rounds than payments.
    const most = Math.min(attempts.length, SEARCHED.keys / candidates.length)
    const roundOf = new Map<Hex | undefined, number>()
    for (let round = 1; round <= most && !roundOf.has(newest[0]?.mark); round++)
      for (const one of candidates) roundOf.set(markOf(round, one), round)
    return newest.map(({ mark }) => roundOf.get(mark)).find(Boolean)
  }

  const last = lastRound()
  let next = (last ?? 0) + 1
  while (identified.some((one) => marks.has(markOf(next, one)))) next++
  if (!last) return { next: roundName(next) }
  const amounts = new Map<Hex | undefined, bigint>(identified.map((one) => [markOf(last, one), one.row.amount]))
  const paid = transfers.filter(({ mark, amount }) => amounts.get(mark) === amount)
  const at = paid[0] && { block: paid[0].block, time: paid[0].time }
  return {
    last: { batch: roundName(last), paid: paid.length, unpaid: rows.length - paid.length, at },
    next: roundName(next),
  }
}
