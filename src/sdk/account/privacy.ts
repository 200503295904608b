// The privacy meter. It judges what an observer of the chain, or someone who paid the account, could link.
import type { Address } from 'viem'
import { DAY } from '../core/time.ts'
import type { NoteEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { TimeOf } from './block-clock.ts'
import type { OwnedNote } from './notes.ts'
import { isRound, roundAmountsBelow, roundDown, sum } from './privacy-amounts.ts'
import {
  createAmountMatcher,
  deliveredBy,
  FEW,
  type Findings,
  type JudgedNote,
  type PlannedSpend,
  trailOf,
} from './privacy-matches.ts'
import type { PrivacyReport } from './privacy-report.ts'
import { mayBeWrap, type WrappingWallets } from './wrap-log.ts'

export interface PrivacyQuestion {
  tag: bigint
  /** One for each transaction, merges included. None for a commit. */
  spends: PlannedSpend[]
  /** What a commit shows in public. */
  committed?: bigint
  /** Who gets the money in the end, also through a forwarder. */
  recipient?: Address
  /** The wallet that sends it, if one does. */
  submitter?: Address
  /** Whether it is too late to suggest another amount. */
  isAmountFixed?: boolean
}

/** What anyone can know. */
export interface PublicRecord {
  ledger: Ledger
  /** Unix seconds. */
  now: number
  timeOf: TimeOf
  wrappedBy: WrappingWallets
}

interface Commit {
  event: NoteEvent
  amount: bigint
}

export const STRONG_ANONYMITY_SET = 100
const MINUTE = 60

const maximum = (values: bigint[]) => values.reduce((a, b) => (a > b ? a : b), 0n)

/**
 * A commit's value is public. Each input of a spend is taken to hold at most the largest commit before it. A note that
 * was merged twice can hold more, but counting on that would make any amount look well hidden.
 */
export function mostHeldBy(ledger: Ledger, events: NoteEvent[]): bigint[] {
  let largest = 0n
  return events.map(({ commit, leaf }) => {
    if (commit && commit.amount > largest) largest = commit.amount
    const spend = ledger.spendsByOutput.get(leaf)
    if (commit || !spend) return commit?.amount ?? 0n
    const inputs = ledger.joins.get(spend.nullifier)?.filter(Boolean).length ?? 1
    return BigInt(inputs) * largest - spend.amount
  })
}

function notesThatCouldHold(ledger: Ledger, events: NoteEvent[], amount: bigint): NoteEvent[] {
  const bounds = mostHeldBy(ledger, events)
  return events.filter((_, at) => (bounds[at] as bigint) >= amount)
}

/** The number of a spend's inputs is public, so its largest is known to hold at least an equal share. */
const leastInputOf = ({ inputs, revealed }: PlannedSpend) => revealed / BigInt(inputs.length)

function matchAddresses({ ledger, wrappedBy }: PublicRecord, ownCommits: Commit[], question: PrivacyQuestion) {
  const { recipient, submitter, committed } = question
  const spender = committed === undefined ? submitter : undefined
  const hasCommitted = (address: Address) =>
    ledger.notes.some(
      ({ commit, transaction }) =>
        commit && (commit.sender === address || wrappedBy.get(transaction)?.includes(address)),
    )
  const hasReceived = (address: Address) =>
    [...ledger.spendsByNullifier.values()].some(
      (spend) =>
        spend.recipient === address ||
        ledger.evidence.forwardingsOf(spend.recipient).some((sent) => sent.recipient === address),
    )
  const findings: Findings = new Map()
  if (recipient && hasCommitted(recipient)) findings.set('recipient-committed', { isDecisive: true })
  if (spender && hasCommitted(spender)) findings.set('submitter-committed', { isDecisive: true })
  if (recipient && hasReceived(recipient)) findings.set('recipient-reused', { isDecisive: false })
  if (submitter && hasReceived(submitter)) findings.set('submitter-reused', { isDecisive: false })
  const isUnread = ({ event }: Commit) => mayBeWrap(ledger, event) && !wrappedBy.has(event.transaction)
  if ((recipient || spender) && ownCommits.some(isUnread)) findings.set('wrap-unchecked', { isDecisive: false })
  return findings
}

/** The largest round amount that one reveal could deliver without pointing to any commit or payment. */
function roundAmountFor(
  spends: PlannedSpend[],
  mine: Map<bigint, OwnedNote>,
  match: (spends: PlannedSpend[]) => Findings,
) {
  const delivering = spends.filter((spend) => deliveredBy(spend) > 0n)
  const merges = spends.filter((spend) => !delivering.includes(spend))
  const heldBy = (inputs: bigint[]) => sum(inputs.map((leaf) => mine.get(leaf)?.value ?? 0n))
  const { inputs, fee = 0n } = delivering.reduce((a, b) => (heldBy(b.inputs) > heldBy(a.inputs) ? b : a))
  const held =
    heldBy([...inputs, ...merges.flatMap((merge) => merge.inputs)]) - sum(merges.map((merge) => merge.revealed))
  // For a smaller amount the planner may choose any one note instead.
  const unspent = [...mine.values()].filter(({ spend }) => !spend)
  for (const amount of roundAmountsBelow(sum(delivering.map(deliveredBy)))) {
    const revealed = amount + fee
    const fits = revealed < held && !unspent.some(({ value }) => value === revealed)
    if (fits && match([...merges, { inputs, revealed, fee }]).size === 0) return amount
  }
}

/** An observer's first guess is among the newest commits that are large enough, whichever note is really spent. */
function hasFewCommitsSince(own: Commit[], others: Commit[], mine: Map<bigint, OwnedNote>, spends: PlannedSpend[]) {
  const revealed = maximum(spends.map((spend) => spend.revealed))
  const inputs = spends.flatMap((spend) => spend.inputs)
  const funding = new Set(trailOf(mine, inputs).sources.map(({ leaf }) => leaf))
  const suspects = [
    own.findLast(({ amount }) => amount >= revealed),
    own.findLast(({ event }) => funding.has(event.leaf)),
  ].flatMap((suspect) => suspect ?? [])
  return suspects.some((suspect) => {
    const enough = suspect.amount < revealed ? suspect.amount : revealed
    const cover = others.filter(({ event, amount }) => event.leafIndex > suspect.event.leafIndex && amount >= enough)
    return cover.length < FEW
  })
}

/** Nothing is asked of any server. */
export function assessPrivacy(record: PublicRecord, notes: JudgedNote[], question: PrivacyQuestion): PrivacyReport {
  const { ledger, now, timeOf } = record
  const { tag, spends, committed, isAmountFixed } = question
  const mine = new Map(notes.flatMap((note) => (note.tag === tag ? [[note.leaf, note]] : [])))
  const events = ledger.notes.filter((event) => event.tag === tag)
  const anonymitySet = notesThatCouldHold(ledger, events, committed ?? maximum(spends.map(leastInputOf)))
  const others = anonymitySet.filter(({ leaf }) => !mine.has(leaf)).length
  const commits = events.flatMap((event) => (event.commit ? { event, amount: event.commit.amount } : []))
  const ownCommits = commits.filter(({ event }) => mine.has(event.leaf))
  const othersCommits = commits.filter(({ event }) => !mine.has(event.leaf))
  const findings: Findings = new Map(others < FEW ? [['small-crowd', { isDecisive: true }]] : [])

  const othersAmounts = othersCommits.map(({ amount }) => amount)
  const match = createAmountMatcher(ledger, [...mine.values()], othersAmounts)
  const ofAmount = match(spends)
  if (committed !== undefined && !isRound(committed)) ofAmount.set('unusual-amount', { isDecisive: false })
  const suggest = () => (committed === undefined ? roundAmountFor(spends, mine, match) : roundDown(committed))
  const amount = ofAmount.size > 0 && !isAmountFixed && suggest()
  for (const finding of ofAmount) findings.set(...finding)

  // One merge looks like any private payment.
  if (question.recipient && spends.filter((spend) => deliveredBy(spend) === 0n).length > 1)
    findings.set('run-of-merges', { isDecisive: false })

  const newest = spends.length > 0 ? ownCommits.at(-1) : undefined
  const waitUntil = newest ? MINUTE * Math.ceil((timeOf(newest.event) + DAY) / MINUTE) : 0
  if (now < waitUntil) findings.set('soon-after-commit', { isDecisive: false })
  // A small crowd has the same remedy.
  else if (newest && others >= FEW && hasFewCommitsSince(ownCommits, othersCommits, mine, spends))
    findings.set('few-commits-since', { isDecisive: false })

  for (const finding of matchAddresses(record, ownCommits, question)) findings.set(...finding)
  const isLinked = [...findings.values()].some(({ isDecisive }) => isDecisive)
  return {
    rating: isLinked ? 'weak' : findings.size > 0 || others < STRONG_ANONYMITY_SET ? 'fair' : 'strong',
    anonymitySet: anonymitySet.length,
    others,
    warnings: [...findings.keys()],
    ...(amount ? { suggestion: { amount, clears: [...ofAmount.keys()] } } : {}),
    ...(now < waitUntil && { waitUntil }),
  }
}
