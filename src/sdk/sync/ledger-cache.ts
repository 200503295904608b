import type { Hex } from 'viem'
import { sha256Hex } from '../../protocol/bytes.ts'
import { type Network, storagePrefix } from '../chain/connection.ts'
import { decodeJson, stringify } from '../storage/json.ts'
import { withLock } from '../storage/lock.ts'
import type { Store } from '../storage/store.ts'
import type { JoinEntry } from './joins.ts'
import { type BlockRange, type Checkpoint, type Entry, Ledger, type SkippedBlocks } from './ledger.ts'

const CHUNK_ENTRIES = 512

interface Head {
  chunks: Hex[]
  /** The first release writes none, and drops them from a head that it replaces. The next sync reads them again. */
  joinChunks?: Hex[]
  readTo: number
  checked?: Checkpoint
  fromSnapshot?: boolean
  /** Null once all are checked. The first release wrote no such field, and checked none. */
  uncheckedBlocks?: BlockRange | null
  skipped?: SkippedBlocks
}

/**
 * Keeps a ledger as chunks named by their hash, and a head that lists them and is written last. A crash or a second
 * writer therefore leaves an older ledger or a missing chunk, and never a wrong ledger.
 */
export function ledgerCache(store: Store, network: Network) {
  const prefix = `${storagePrefix(network)}/ledger-v1`
  /** A chunk's hash by its last entry, which is a new object whenever anything in the chunk changed. */
  const hashes = new WeakMap<object, Hex>()

  /** A browser keeps each buffer that its own functions made or read until a full collection: 100 MB in a first save. */
  let scratch = new Uint8Array()

  async function readChunk<T>(hash: Hex): Promise<T | undefined> {
    const bytes = await store.get(`${prefix}/${hash}`)
    return bytes && (await sha256Hex(bytes)) === hash ? (decodeJson(bytes) as T) : undefined
  }

  async function writeChunk(value: unknown): Promise<Hex> {
    const text = stringify(value)
    // UTF-8 takes at most three bytes for each UTF-16 unit.
    if (scratch.length < 3 * text.length) scratch = new Uint8Array(4 * text.length)
    const bytes = scratch.subarray(0, new TextEncoder().encodeInto(text, scratch).written)
    const hash = await sha256Hex(bytes)
    await store.set(`${prefix}/${hash}`, bytes.slice())
    return hash
  }

  async function readHead() {
    const hash = new TextDecoder().decode(await store.get(`${prefix}/head`)) as Hex
    const head = /^0x[0-9a-f]{64}$/.test(hash) ? await readChunk<Head>(hash) : undefined
    return head && { ...head, hash }
  }

  /** Returns whether every chunk was there. */
  async function readList<T extends object>(chunks: Hex[], restore: (entry: T) => void): Promise<boolean> {
    for (const hash of chunks) {
      const entries = await readChunk<T[]>(hash)
      if (!entries) return false
      for (const entry of entries) restore(entry)
      hashes.set(entries.at(-1) as T, hash)
    }
    return true
  }

  async function writeList(entries: object[], stored: Set<Hex>): Promise<Hex[]> {
    const chunks: Hex[] = []
    for (let start = 0; start < entries.length; start += CHUNK_ENTRIES) {
      const chunk = entries.slice(start, start + CHUNK_ENTRIES)
      const last = chunk.at(-1) as object
      const known = hashes.get(last)
      const hash = known && stored.has(known) ? known : await writeChunk(chunk)
      hashes.set(last, hash)
      chunks.push(hash)
    }
    return chunks
  }

  async function load(): Promise<Ledger> {
    const ledger = new Ledger(network.deployment)
    const head = await readHead()
    if (!head) return ledger
    if (!(await readList<Entry>(head.chunks, (entry) => ledger.restore(entry)))) return new Ledger(network.deployment)
    // The next sync notices missing joins, and reads them.
    await readList<JoinEntry>(head.joinChunks ?? [], (entry) => ledger.restoreJoin(entry))
    ledger.growTree()
    const { readTo, checked, skipped, fromSnapshot = false } = head
    const whole = { from: network.deployment.chainConfig.deployBlock, to: readTo }
    const { uncheckedBlocks = fromSnapshot ? whole : null } = head
    return Object.assign(ledger, {
      readTo,
      checked,
      skipped,
      fromSnapshot,
      uncheckedBlocks: uncheckedBlocks ?? undefined,
    })
  }

  async function save(ledger: Ledger) {
    // Entries are stored with their tree nodes, so that none is hashed twice.
    ledger.growTree()
    const { entries, joinEntries, readTo, checked, skipped, fromSnapshot, uncheckedBlocks = null } = ledger
    const previous = await readHead()
    const unused = new Set(previous && [previous.hash, ...previous.chunks, ...(previous.joinChunks ?? [])])
    const chunks = await writeList(entries, unused)
    const joinChunks = await writeList(joinEntries, unused)
    const head = await writeChunk({
      chunks,
      joinChunks,
      readTo,
      checked,
      skipped,
      fromSnapshot,
      uncheckedBlocks,
    } satisfies Head)
    await store.set(`${prefix}/head`, new TextEncoder().encode(head))
    for (const hash of [head, ...chunks, ...joinChunks]) unused.delete(hash)
    for (const hash of unused) await store.delete(`${prefix}/${hash}`)
  }

  return { load: () => withLock(prefix, load), save: (ledger: Ledger) => withLock(prefix, () => save(ledger)) }
}
