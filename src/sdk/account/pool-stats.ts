// What the ledger shows of one token's pool. It holds nothing of any account, and asks no server.
import type { Address } from 'viem'
import type { Origin } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { TimeOf } from './block-clock.ts'
import { mostHeldBy, STRONG_ANONYMITY_SET } from './privacy.ts'
import { isRound, roundDown } from './privacy-amounts.ts'
import { FEW } from './privacy-matches.ts'
import type { PrivacyRating } from './privacy-report.ts'

const HISTORY_STEPS = 60
const COMMON_AMOUNTS = 6
const POWERS_OF_TEN = 4

/** Amounts are in base units. Only `size` and `history` include money under a policy, which hides apart. */
export interface PoolStats {
  /** All that is in the pool. */
  size: bigint
  /** Spent notes count, since an observer cannot tell which they are. */
  notes: number
  commits: number
  /** The block in which the token, or for the native coin the vault, was deployed. */
  deployedAt: number
  /** The size at evenly spaced blocks up to the newest. Times are in Unix seconds, and estimated between events. */
  history: { block: number; time: number; size: bigint }[]
  /** The amounts that were committed most often. With `isCover`, so often that revealing all of such a commit is not weak. */
  commonAmounts: { amount: bigint; commits: number; isCover: boolean }[]
  /** Round amounts, smallest first: how many notes could hold each, and the best rating that the privacy meter could give it. */
  hiding: { amount: bigint; notes: number; rating: PrivacyRating }[]
}

/** The sum of `changes`, which are oldest first, after each of `blocks`. */
export function runningTotals(changes: { block: number; amount: bigint }[], blocks: number[]): bigint[] {
  let [total, next] = [0n, 0]
  return blocks.map((block) => {
    for (let change = changes[next]; change && change.block <= block; change = changes[++next]) total += change.amount
    return total
  })
}

type Moment = Pick<Origin, 'block' | 'time'>

/** `known` are oldest first, and end with the newest block. */
function timesOf(blocks: number[], known: Moment[], timeOf: TimeOf): number[] {
  let next = 0
  return blocks.map((block) => {
    while ((known[next] as Moment).block < block) next++
    const [before, after] = [known[next - 1], known[next] as Moment]
    if (!before) return Math.round(timeOf(after))
    const share = (block - before.block) / (after.block - before.block)
    return Math.round(timeOf(before) + share * (timeOf(after) - timeOf(before)))
  })
}

function historyOf(ledger: Ledger, token: Address, first: number, head: Moment, timeOf: TimeOf) {
  const events = ledger.entries.map(({ event }) => event)
  const changes = events.flatMap((event) => {
    if (event.kind === 'spend' && event.token === token) return { block: event.block, amount: -event.amount }
    return event.kind === 'note' && event.commit?.token === token
      ? { block: event.block, amount: event.commit.amount }
      : []
  })
  const blockAt = (step: number) => first + Math.round(((head.block - first) * step) / HISTORY_STEPS)
  const blocks = [...new Set(Array.from({ length: HISTORY_STEPS + 1 }, (_, step) => blockAt(step)))]
  const [sizes, times] = [runningTotals(changes, blocks), timesOf(blocks, [...events, head], timeOf)]
  return blocks.map((block, at) => ({ block, time: times[at] as number, size: sizes[at] as bigint }))
}

const ascending = (a: bigint, b: bigint) => Number(a > b) - Number(a < b)

function commonAmountsOf(amounts: bigint[]): PoolStats['commonAmounts'] {
  const counts = new Map<bigint, number>()
  for (const amount of amounts) counts.set(amount, (counts.get(amount) ?? 0) + 1)
  return [...counts]
    .sort(([a, ofA], [b, ofB]) => ofB - ofA || Number(isRound(b)) - Number(isRound(a)) || ascending(a, b))
    .slice(0, COMMON_AMOUNTS)
    .map(([amount, commits]) => ({ amount, commits, isCover: commits >= FEW }))
}

/** The largest round amount of each rating, and the powers of ten below the largest commit. Of those that hide alike, the largest stays. */
function hidingOf(bounds: bigint[], largestCommit: bigint): PoolStats['hiding'] {
  const sorted = bounds.toSorted(ascending)
  const limits = [STRONG_ANONYMITY_SET, FEW].map((needed) => roundDown(sorted.at(-needed) ?? 0n))
  const top = largestCommit > 0n ? 10n ** BigInt(String(largestCommit).length - 1) : 0n
  const powers = Array.from({ length: POWERS_OF_TEN }, (_, step) => top / 10n ** BigInt(step))
  const amounts = [...new Set([...limits, ...powers])].filter((amount) => amount > 0n).sort(ascending)
  const counts = amounts.map((amount) => sorted.length - 1 - sorted.findLastIndex((bound) => bound < amount))
  return amounts.flatMap((amount, at) => {
    const notes = counts[at] as number
    const rating = notes < FEW ? 'weak' : notes < STRONG_ANONYMITY_SET ? 'fair' : 'strong'
    return notes === counts[at + 1] ? [] : { amount, notes, rating }
  })
}

interface Question {
  token: Address
  /** The token's tag without a policy. */
  tag: bigint
  deployedAt: number
}

export function poolStats(
  ledger: Ledger,
  { token, tag, deployedAt }: Question,
  head: Moment,
  timeOf: TimeOf,
): PoolStats {
  const notes = ledger.notes.filter((note) => note.tag === tag)
  const amounts = notes.flatMap(({ commit }) => commit?.amount ?? [])
  const largest = amounts.reduce((a, b) => (a > b ? a : b), 0n)
  const history = historyOf(ledger, token, deployedAt, head, timeOf)
  return {
    size: history.at(-1)?.size ?? 0n,
    notes: notes.length,
    commits: amounts.length,
    deployedAt,
    history,
    commonAmounts: commonAmountsOf(amounts),
    hiding: hidingOf(mostHeldBy(ledger, notes), largest),
  }
}
