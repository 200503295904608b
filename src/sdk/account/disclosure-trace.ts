// Checks a disclosure's claim of where a spend came from.
import { GhostError } from '../../protocol/error.ts'
import { nullifierOf } from '../../protocol/note.ts'
import type { NoteEvent, SpendEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'

export interface Trace {
  /** The disclosed spend, then those that it came from, newest first. */
  spends: SpendEvent[]
  /** The notes at which the trace ends, oldest first. All of the money came from these. */
  sources: [NoteEvent, ...NoteEvent[]]
}

type Shown = { noteKey: bigint; leaf: bigint }[]

export const invalid = (message: string) => new GhostError('INVALID_DISCLOSURE', message)

const unconnected = () => invalid('This disclosure is false or was altered: its spends do not follow from one another.')

export function disclosedNote(ledger: Ledger, leaf: bigint): NoteEvent {
  const note = ledger.notesByLeaf.get(leaf)
  if (!note) throw invalid('This disclosure proves nothing: the note that it names is not on the chain.')
  return note
}

function spendWith(ledger: Ledger, nullifier: bigint): SpendEvent {
  const spend = ledger.spendsByNullifier.get(nullifier)
  if (!spend)
    throw invalid('This disclosure proves nothing: no spend on the chain matches it. It may have been altered.')
  return spend
}

const inputsOf = (ledger: Ledger, nullifier: bigint) =>
  (ledger.joins.get(nullifier) ?? [nullifier]).filter((one) => one !== 0n)

/** Each note is an output of the next one's spend. A joined spend is refused, since one note would vouch for the others. */
export function traceLine(ledger: Ledger, scope: bigint, notes: Shown): Trace {
  const spends = notes.map(({ noteKey, leaf }, index) => {
    const spend = spendWith(ledger, nullifierOf(noteKey, leaf, scope))
    if (inputsOf(ledger, spend.nullifier).length > 1)
      throw invalid(
        'This disclosure shows one note of a spend that took several, so it does not prove where the money came from. Ask for a new one, made with a current version.',
      )
    const later = notes[index - 1]
    if (later && !spend.outLeaves.includes(later.leaf)) throw unconnected()
    return spend
  })
  return { spends, sources: [disclosedNote(ledger, notes.at(-1)?.leaf ?? 0n)] }
}

/** Every input of a spend that is shown must be shown too, and every note must lead to the first one's spend. */
export function traceJoined(ledger: Ledger, scope: bigint, notes: Shown): Trace {
  const leaves = new Map(notes.map(({ noteKey, leaf }) => [nullifierOf(noteKey, leaf, scope), leaf]))
  const [named = 0n] = leaves.keys()
  const disclosed = spendWith(ledger, inputsOf(ledger, named)[0] as bigint)
  const spends = new Set([disclosed])
  const reached: NoteEvent[] = []
  const sources: NoteEvent[] = []
  for (const spend of spends)
    for (const nullifier of inputsOf(ledger, spend.nullifier)) {
      const leaf = leaves.get(nullifier)
      if (leaf === undefined)
        throw invalid('This disclosure is false or was altered: it leaves out a note of a spend that took several.')
      const note = disclosedNote(ledger, leaf)
      const madeBy = ledger.spendsByOutput.get(leaf)
      reached.push(note)
      if (madeBy && leaves.has(madeBy.nullifier)) spends.add(madeBy)
      else sources.push(note)
    }
  if (reached.length !== notes.length) throw unconnected()
  // Every earlier spend has an output, whose position gives its order.
  const position = ({ outLeaves }: SpendEvent) => disclosedNote(ledger, outLeaves[0] || outLeaves[1]).leafIndex
  const earlier = [...spends].slice(1).sort((a, b) => position(b) - position(a))
  return {
    spends: [disclosed, ...earlier],
    sources: sources.sort((a, b) => a.leafIndex - b.leafIndex) as Trace['sources'],
  }
}
