import { createHash } from 'node:crypto'
import type { Hex } from 'viem'
import { type ChunkName, encodeChunk, encodeJoinChunk } from '../../sdk/sync/snapshot.ts'
import type { EventIndex } from './event-index.ts'

const CHUNK_EVENTS = 4096
/** The last chunk grows, and a client may ask for it as it was a moment ago. */
const RECENT_TAILS = 8

interface Chunk {
  bytes: Uint8Array
  hash: Hex
}

/** Cuts a growing list into chunks. Each is known by its last entry, which a reorg replaces. */
function chunked<Entry extends object>(entries: Entry[], encode: (entries: Entry[]) => Uint8Array) {
  const full = new WeakMap<Entry, Chunk>()
  const tails = new Map<Entry, Chunk>()

  function chunkOf(index: number, events: number): Chunk | undefined {
    const last = events > 0 && events <= CHUNK_EVENTS ? entries[index * CHUNK_EVENTS + events - 1] : undefined
    if (!last) return undefined
    const known = full.get(last) ?? tails.get(last)
    if (known) return known
    const bytes = encode(entries.slice(index * CHUNK_EVENTS, index * CHUNK_EVENTS + events))
    const chunk = { bytes, hash: `0x${createHash('sha256').update(bytes).digest('hex')}` as const }
    ;(events === CHUNK_EVENTS ? full : tails).set(last, chunk)
    if (tails.size > RECENT_TAILS) tails.delete(tails.keys().next().value as Entry)
    return chunk
  }

  const count = () => Math.ceil(entries.length / CHUNK_EVENTS)

  return {
    count,
    list: () =>
      Array.from({ length: count() }, (_, index) => {
        const events = Math.min(CHUNK_EVENTS, entries.length - index * CHUNK_EVENTS)
        const { hash, bytes } = chunkOf(index, events) as Chunk
        return { index, events, hash, bytes: bytes.length }
      }),
    /**
     * Serves only chunks that `list` named recently, so that a request cannot make the relayer encode arbitrary ranges.
     */
    find({ index, events, hash }: ChunkName): Uint8Array | undefined {
      const last = entries[index * CHUNK_EVENTS + events - 1]
      const isCurrent = events === Math.min(CHUNK_EVENTS, entries.length - index * CHUNK_EVENTS)
      const chunk = isCurrent ? chunkOf(index, events) : last && tails.get(last)
      return chunk?.hash === hash ? chunk.bytes : undefined
    },
  }
}

export function createSnapshots({ entries, joinEntries }: EventIndex) {
  const events = chunked(entries, (chunk) => encodeChunk(chunk.map(({ event }) => event)))
  const joins = chunked(joinEntries, (chunk) => encodeJoinChunk(chunk.map(({ nullifiers }) => nullifiers)))
  return { events, joins, count: () => events.count() + joins.count() }
}
