import type { Address } from 'viem'
import type { NoteEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { OwnedNote } from './notes.ts'

export interface PrivacyQuestion {
  tag: bigint
  /** One for each spend: the notes that it uses, also through merges, and what it shows in public. None for a commit. */
  spends: { inputs: bigint[]; revealed: bigint }[]
  /** What a commit shows in public. */
  committed?: bigint
  recipient?: Address
  submitter?: Address
}

export type PrivacyWarning =
  | 'small-crowd'
  | 'unusual-amount'
  | 'amount-matches-commit'
  | 'soon-after-commit'
  | 'recipient-committed'
  | 'submitter-committed'
  | 'recipient-reused'

export const PRIVACY_WARNINGS: Record<PrivacyWarning, [risk: string, remedy: string]> = {
  'small-crowd': [
    'There are few others to hide among.',
    'Wait for more commits of this token. Smaller public amounts also hide better.',
  ],
  'unusual-amount': ['An unusual amount is easy to recognise.', 'Commit a round one.'],
  'amount-matches-commit': [
    'The amount matches one of your commits, alone or with earlier reveals.',
    'Change it, and leave some behind.',
  ],
  'soon-after-commit': ['You committed this less than a day ago.', 'Wait, so that timing does not link the two.'],
  'recipient-committed': ['The recipient has made commits.', 'Use a new address.'],
  'submitter-committed': [
    'The wallet that sends this has made commits, which links them.',
    'Use a relayer where you can, or else another wallet.',
  ],
  'recipient-reused': ['The recipient has received a reveal before.', 'Use a new address each time.'],
}

export interface PrivacyReport {
  /** How many notes an observer must consider: those of this tag that could be worth enough. */
  anonymitySet: number
  /** How many of those are not the account's own. */
  others: number
  warnings: PrivacyWarning[]
}

const SMALL_ANONYMITY_SET = 10
const SOON_SECONDS = 24 * 3600
/** Stands in for the time where the node's logs carry none: a day of twelve-second blocks. */
const SOON_BLOCKS = 7200
const ROUND_DIGITS = 2

/** A commit's value is public. An output is worth at most the largest note before it, less what its spend revealed. */
function notesThatCouldHold(ledger: Ledger, tag: bigint, amount: bigint): NoteEvent[] {
  let largest = 0n
  return ledger.notes.filter((note) => {
    if (note.tag !== tag) return false
    if (note.commit && note.commit.amount > largest) largest = note.commit.amount
    return (note.commit?.amount ?? largest - (ledger.spendsByOutput.get(note.leaf)?.amount ?? 0n)) >= amount
  })
}

const maximum = (values: bigint[]) => values.reduce((a, b) => (a > b ? a : b), 0n)

/** Judges what an observer of the chain could link. Nothing is asked of any server. */
export function assessPrivacy(
  ledger: Ledger,
  notes: OwnedNote[],
  now: { block: number; time: number },
  question: PrivacyQuestion,
): PrivacyReport {
  const { tag, spends, committed, recipient, submitter } = question
  const mine = new Map(notes.map((note) => [note.leaf, note]))
  const eventOf = (leaf: bigint) => ledger.notesByLeaf.get(leaf) as NoteEvent
  const revealed = spends.map((spend) => spend.revealed)
  const anonymitySet = notesThatCouldHold(ledger, tag, committed ?? maximum(revealed))
  const others = anonymitySet.filter(({ leaf }) => !mine.has(leaf)).length

  // Each spent note is followed back through our own change, adding up what left on the way.
  const trails = spends.flatMap((spend) => {
    let note = mine.get(spend.inputs[0] as bigint)
    let total = spend.revealed
    while (note?.parents[0] !== undefined) {
      note = mine.get(note.parents[0])
      total += note?.spend?.amount ?? 0n
    }
    const first = note && eventOf(note.leaf)
    return first?.commit ? [{ first, addsUp: spend.revealed > 0n && total === first.commit.amount }] : []
  })
  const shown = [...revealed, revealed.reduce((a, b) => a + b, 0n)]
  const ownCommits = notes.filter((note) => note.tag === tag && eventOf(note.leaf).commit)
  const isRecent = ({ time, block }: NoteEvent) =>
    time ? now.time - time < SOON_SECONDS : now.block - block < SOON_BLOCKS
  const hasCommitted = (address?: Address) => !!address && ledger.notes.some(({ commit }) => commit?.sender === address)

  const found: Record<PrivacyWarning, boolean> = {
    'small-crowd': others < SMALL_ANONYMITY_SET,
    'unusual-amount': String(committed ?? 0).replace(/0+$/, '').length > ROUND_DIGITS,
    'amount-matches-commit':
      trails.some(({ addsUp }) => addsUp) || ownCommits.some(({ value }) => shown.includes(value)),
    'soon-after-commit': trails.some(({ first }) => isRecent(first)),
    'recipient-committed': hasCommitted(recipient),
    'submitter-committed': hasCommitted(submitter),
    'recipient-reused':
      !!recipient && [...ledger.spendsByNullifier.values()].some((spend) => spend.recipient === recipient),
  }
  return {
    anonymitySet: anonymitySet.length,
    others,
    warnings: (Object.keys(found) as PrivacyWarning[]).filter((warning) => found[warning]),
  }
}
