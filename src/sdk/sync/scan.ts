import type { Hex } from 'viem'
import type { ViewKeys } from '../../protocol/keys.ts'
import { openIncoming } from '../../protocol/memo.ts'
import { noteKeyOf, nullifierOf } from '../../protocol/note.ts'
import { throwIfCancelled } from '../async.ts'
import type { Network } from '../chain/connection.ts'
import { sealedRecord } from '../storage/sealed.ts'
import type { Store } from '../storage/store.ts'
import type { SyncOptions } from './engine.ts'
import type { NoteEvent } from './events.ts'
import type { Ledger } from './ledger.ts'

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

const BATCH = 256
const SAVE_EVERY_BATCHES = 32
const MARK_DISTANCES = [0, 8, 64, 512, 4096]

/** Finds one account's notes by trying its key on every memo, each only once. */
export function createScan(keys: ViewKeys, network: Network, store: Store) {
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
    for (let from = start, batch = 1; from < entries.length; from += BATCH, batch++) {
      throwIfCancelled(signal)
      const to = Math.min(from + BATCH, entries.length)
      const notes = entries.slice(from, to).flatMap(({ event }) => (event.kind === 'note' ? [event] : []))
      for (const opening of (await Promise.all(notes.map(open))).flat()) openings.set(opening.leaf, opening)
      if (to === entries.length || batch % SAVE_EVERY_BATCHES === 0) await record.write(remember(to))
      onProgress?.({ stage: 'scanning', fraction: (to - start) / (entries.length - start) })
    }
    return [...openings.values()]
  }
}
