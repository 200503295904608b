import type { Hex } from 'viem'
import type { ViewKeys } from '../../protocol/keys.ts'
import { openIncoming, type PublishedNote } from '../../protocol/memo.ts'
import { noteKeyOf, nullifierOf } from '../../protocol/note.ts'
import type { Network } from '../chain/connection.ts'
import { throwIfCancelled } from '../core/async.ts'
import { sealedRecord } from '../storage/sealed.ts'
import type { Store } from '../storage/store.ts'
import type { SyncOptions } from '../sync/engine.ts'
import type { NoteEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'

/** What the memo of one of our notes gave. */
export interface Opening {
  leaf: bigint
  memo: Hex
  blinding: bigint
  value: bigint
  nullifier: bigint
}

interface ScanState {
  openings: Opening[]
  /** "The first `count` entries, which end in `history`, were scanned": newest first, older ones for after a reorg. */
  marks: { count: number; history: Hex }[]
}

/** The positions of the notes that belong to an account. */
export type TrialDecrypt = (keys: ViewKeys, notes: PublishedNote[]) => Promise<number[]>

/** For engines whose WebCrypto works on other threads. More than this is slower in those where it does not. */
const AT_ONCE = 4
/** Progress is reported and stored after each. */
const BATCH = 4096
const MARK_DISTANCES = [0, 8, 64, 512, 4096]

export const trialDecryptHere: TrialDecrypt = async (keys, notes) => {
  const positions: number[] = []
  for (let from = 0; from < notes.length; from += AT_ONCE) {
    const opened = await Promise.all(notes.slice(from, from + AT_ONCE).map((note) => openIncoming(keys, note)))
    positions.push(...opened.flatMap((note, at) => (note ? from + at : [])))
  }
  return positions
}

/** Finds one account's notes by trying its key on every memo, each only once. */
export function createScan(keys: ViewKeys, network: Network, store: Store, trialDecrypt = trialDecryptHere) {
  const record = sealedRecord<ScanState>(store, network, keys.viewKey, 'scan-v1')
  let state: ScanState | undefined

  async function open(note: NoteEvent): Promise<Opening[]> {
    const opened = await openIncoming(keys, note)
    if (!opened) return []
    const { leaf, memo } = note
    const nullifier = nullifierOf(noteKeyOf(keys.viewKey, leaf), leaf, network.scope)
    return [{ leaf, memo, blinding: opened.blinding, value: opened.value, nullifier }]
  }

  return async function scan(
    { entries, notesByLeaf }: Ledger,
    { signal, onProgress }: SyncOptions,
  ): Promise<Opening[]> {
    state ??= (await record.read()) ?? { openings: [], marks: [] }
    const start = state.marks.find(({ count, history }) => entries[count - 1]?.history === history)?.count ?? 0
    const stillThere = state.openings.filter(({ leaf, memo }) => notesByLeaf.get(leaf)?.memo === memo)
    const openings = new Map(stillThere.map((opening) => [opening.leaf, opening]))

    const remember = (scanned: number) => {
      const counts = MARK_DISTANCES.map((distance) => scanned - distance).filter((count) => count > 0)
      state = {
        openings: [...openings.values()],
        marks: counts.map((count) => ({ count, history: entries[count - 1]?.history as Hex })),
      }
      return state
    }
    for (let from = start; from < entries.length; from += BATCH) {
      throwIfCancelled(signal)
      const to = Math.min(from + BATCH, entries.length)
      const notes = entries.slice(from, to).flatMap(({ event }) => (event.kind === 'note' ? [event] : []))
      const ours = (await trialDecrypt(keys, notes)).map((at) => notes[at] as NoteEvent)
      for (const opening of (await Promise.all(ours.map(open))).flat()) openings.set(opening.leaf, opening)
      await record.write(remember(to))
      onProgress?.({ stage: 'scanning', fraction: (to - start) / (entries.length - start) })
    }
    return [...openings.values()]
  }
}
