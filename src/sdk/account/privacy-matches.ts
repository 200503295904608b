// Compares the amounts that a transfer shows with those that others know: the account's commits, which are public,
// and the payments to it, which their payers know.
import type { Ledger } from '../sync/ledger.ts'
import type { OwnedNote } from './notes.ts'
import { createSumFinder, isNear, sharedEnding, sum } from './privacy-amounts.ts'
import type { PrivacyWarning } from './privacy-report.ts'

export interface PlannedSpend {
  /** The leaves of the notes that it spends. One may be the output of a merge before it. */
  inputs: bigint[]
  /** What leaves the pool in public, fee included. It is just the fee for a merge or a private payment. */
  revealed: bigint
  fee?: bigint
}

/** A note that someone else committed to the account is a payment: its payer knows the amount. */
export type JudgedNote = OwnedNote & { isCommittedByPayer?: boolean }

/** Each warning that applies, and whether it is enough to link the transfer. */
export type Findings = Map<PrivacyWarning, { isDecisive: boolean }>

/** With fewer alternatives than this, an observer has as good as found the one. */
export const FEW = 10

export const deliveredBy = ({ revealed, fee = 0n }: PlannedSpend) => revealed - fee

/** The commits and payments that `inputs` came from, and all that left them in public on the way. */
export function trailOf(mine: Map<bigint, OwnedNote>, inputs: bigint[]) {
  const leaves = new Set(inputs)
  for (const leaf of leaves) for (const parent of mine.get(leaf)?.parents ?? []) leaves.add(parent)
  const notes = [...leaves].flatMap((leaf) => mine.get(leaf) ?? [])
  return {
    sources: notes.filter(({ parents }) => parents.length === 0),
    left: sum(notes.map(({ spend }) => spend?.amount ?? 0n)),
  }
}

/** `notes` are the account's of one tag, and `othersCommits` the amounts that everyone else committed under it. */
export function createAmountMatcher(ledger: Ledger, notes: JudgedNote[], othersCommits: bigint[]) {
  const mine = new Map(notes.map((note) => [note.leaf, note]))
  const isCommit = ({ leaf, isCommittedByPayer }: JudgedNote) =>
    !isCommittedByPayer && !!ledger.notesByLeaf.get(leaf)?.commit
  const valuesOf = (some: OwnedNote[]) => some.map(({ value }) => value)
  const sources = notes.filter(({ parents, value }) => parents.length === 0 && value > 0n)
  const [commits, payments] = [valuesOf(sources.filter(isCommit)), valuesOf(sources.filter((note) => !isCommit(note)))]
  const reveals = notes.flatMap(({ spend }) => (spend && spend.amount > spend.fee ? spend : []))
  const earlierSums = [reveals.map(({ amount }) => amount), reveals.map(({ amount, fee }) => amount - fee)].map(
    (amounts) => createSumFinder(amounts, 2),
  )
  const isRare = (isAlike: (amount: bigint) => boolean) => othersCommits.filter(isAlike).length < FEW

  /** Those of `known` that `shown` is the sum of, or that it completes with earlier reveals. */
  function matchesIn(known: bigint[], shown: bigint[]): bigint[] {
    const partsOf = createSumFinder(known, 3)
    return shown.flatMap((amount) => [
      ...(partsOf(amount) ?? []),
      ...known.filter((source) => earlierSums.some((earlierPartsOf) => earlierPartsOf(source - amount))),
    ])
  }

  return function matchAmounts(spends: PlannedSpend[]): Findings {
    const findings: Findings = new Map()
    const delivering = spends.filter((spend) => deliveredBy(spend) > 0n)
    if (delivering.length === 0) return findings
    const whole = { inputs: spends.flatMap(({ inputs }) => inputs), revealed: sum(spends.map((one) => one.revealed)) }
    const delivered = delivering.map(deliveredBy)
    const shown = [
      ...new Set([...[...delivering, whole].map(({ revealed }) => revealed), ...delivered, sum(delivered)]),
    ]
    const trails = [...delivering, whole].map(({ inputs, revealed }) => {
      const trail = trailOf(mine, inputs)
      return { sources: trail.sources, came: sum(valuesOf(trail.sources)), left: trail.left + revealed }
    })
    // However long a trail is, its public amounts add up once all of its money has left in public.
    const emptied = trails.flatMap(({ sources, came, left }) => (came === left ? sources : []))

    const matched = [...matchesIn(commits, shown), ...valuesOf(emptied.filter(isCommit))]
    if (matched.length > 0)
      findings.set('amount-matches-commit', {
        isDecisive: [...new Set(matched)].some((amount) => isRare((other) => other === amount)),
      })
    if (!emptied.every(isCommit) || matchesIn(payments, shown).length > 0)
      findings.set('amount-matches-payment', { isDecisive: true })

    // An exact match says all that these would.
    if (findings.size === 0) {
      const pairs = shown.flatMap((amount) => valuesOf(sources).map((source) => [amount, source] as const))
      if (pairs.some((pair) => isNear(...pair))) findings.set('amount-nearly-matches', { isDecisive: false })
      const endings = [...pairs, ...trails.map(({ left, came }) => [left, came] as const)].flatMap(
        (pair) => sharedEnding(...pair) ?? [],
      )
      if ([...new Set(endings)].some((ending) => isRare((other) => String(other).endsWith(ending))))
        findings.set('rare-digits', { isDecisive: true })
    }
    if (delivering.length > 1) findings.set('several-reveals', { isDecisive: true })
    return findings
  }
}
