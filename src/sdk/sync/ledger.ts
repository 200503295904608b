import type { Address, Hex } from 'viem'
import { fastKeccak } from '../../kernels/keccak.ts'
import { fastHash2 } from '../../kernels/poseidon.ts'
import { EMPTY_HISTORY, historyAfterJoin, historyBy } from '../../protocol/history.ts'
import type { Nullifiers } from '../../protocol/spend-many.ts'
import type { TagSource } from '../../protocol/tag.ts'
import { NoteTree } from '../../protocol/tree.ts'
import { type Deployment, NATIVE, plainTag, tagOf } from '../config/deployment.ts'
import {
  type LabelEvent,
  type LedgerEvent,
  Mismatch,
  type NoteEvent,
  type PolicyEvent,
  type SpendEvent,
  type TokenEvent,
} from './events.ts'
import { Evidence } from './evidence.ts'
import type { Join, JoinEntry } from './joins.ts'

const { historyAfterNote, historyAfterSpend } = historyBy(fastKeccak)

/** An event with what was computed from it, so that a cached one costs no hashing. */
export interface Entry {
  event: LedgerEvent
  /** The vault's history after this event. */
  history: Hex
  /** The tree nodes that a note completed. */
  nodes?: bigint[]
  /** A token's plain tag. */
  tag?: bigint
}

export interface Checkpoint {
  block: number
  blockHash: Hex
}

/** Both ends are included. */
export interface BlockRange {
  from: number
  to: number
}

/** Blocks that a sync left out. They hold no note or spend, but up to `missing` tokens or revocations. */
export interface SkippedBlocks extends BlockRange {
  missing: number
}

/** The part of a range up to block `last`. */
function upTo<Range extends BlockRange>(range: Range | undefined, last: number): Range | undefined {
  if (!range || range.to <= last) return range
  return range.from > last ? undefined : { ...range, to: last }
}

function sourceIn(event: PolicyEvent | LabelEvent): TagSource {
  if (event.kind === 'policy')
    return { token: event.token, policy: { policyId: event.policyId, policyParams: event.policyParams } }
  const { authority, dataHash, data } = event
  return { token: authority, label: { authority, dataHash, data } }
}

/** Everything public about a vault, the same for every account. */
export class Ledger {
  readonly entries: Entry[] = []
  /** It holds the notes that `growTree` has reached. */
  readonly tree = new NoteTree(fastHash2)
  /** By leaf index. */
  readonly notes: NoteEvent[] = []
  readonly notesByLeaf = new Map<bigint, NoteEvent>()
  readonly spendsByNullifier = new Map<bigint, SpendEvent>()
  readonly spendsByOutput = new Map<bigint, SpendEvent>()
  /** The nullifiers of each spend of several notes, by every one of them that is not zero. */
  readonly joins = new Map<bigint, Nullifiers>()
  /** Oldest first. They are kept out of `entries`, whose stored and served forms the first release reads too. */
  readonly joinEntries: JoinEntry[] = []
  readonly tokens = new Map<Address, TokenEvent>()
  /** The commits under a policy. */
  readonly ruledCommits: NoteEvent[] = []
  readonly evidence = new Evidence()
  /** The tags of revoked passes, each with the event that revoked it first. */
  readonly revoked = new Map<bigint, LedgerEvent>()
  readonly #tags = new Map<bigint, TagSource & { entry?: Entry }>()
  readonly #noteEntries: Entry[] = []
  readonly #deployment: Deployment

  /** The last block whose logs were read. */
  readTo: number
  /** The last block at which the entries matched the contracts. Entries of later blocks are not yet to be trusted. */
  checked: Checkpoint | undefined
  /** Whether it began as a snapshot, which could misstate what `history` does not cover: senders, recipients, fees. */
  fromSnapshot = false
  /** The blocks whose spends came from a snapshot, and have not been compared with the chain's logs yet. */
  uncheckedBlocks: BlockRange | undefined
  skipped: SkippedBlocks | undefined
  /** Whether the last check left out the root. `history` covers every leaf, so balances do not need it. */
  rootUnchecked = false
  /** Whether the vault itself says that it has `spendMany`. */
  hasSpendMany = false
  /** False until the first check in this process, since a cache or a snapshot from the first release has no joins. */
  joinsChecked = false

  constructor(deployment: Deployment) {
    this.#deployment = deployment
    this.readTo = deployment.chainConfig.deployBlock - 1
    this.#tags.set(plainTag(deployment, NATIVE), { token: NATIVE })
  }

  get history(): Hex {
    return this.entries.at(-1)?.history ?? EMPTY_HISTORY
  }

  get joinHistory(): Hex {
    return this.joinEntries.at(-1)?.history ?? EMPTY_HISTORY
  }

  /** Every note in the ledger has a source. */
  sourceOf(tag: bigint): TagSource {
    const source = this.#tags.get(tag)
    if (!source) throw new Mismatch('A note came without its token or policy')
    return { token: source.token, policy: source.policy, ...(source.label && { label: source.label }) }
  }

  hasTag(tag: bigint): boolean {
    return this.#tags.has(tag)
  }

  /** The events of the blocks from `from` to `to`. */
  eventsIn(from: number, to: number): LedgerEvent[] {
    return this.entries.slice(this.#countBefore(from), this.#countBefore(to + 1)).map(({ event }) => event)
  }

  /** The first event from block `from` on that `isWanted`. */
  findEvent(from: number, isWanted: (event: LedgerEvent) => boolean): LedgerEvent | undefined {
    for (let at = this.#countBefore(from); at < this.entries.length; at++) {
      const { event } = this.entries[at] as Entry
      if (isWanted(event)) return event
    }
    return undefined
  }

  #countBefore(block: number): number {
    let [low, high] = [0, this.entries.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if ((this.entries[middle] as Entry).event.block < block) low = middle + 1
      else high = middle
    }
    return low
  }

  /** Adds the next event, or throws a Mismatch if one before it must be missing. */
  append(event: LedgerEvent) {
    const entry: Entry = { event, history: this.history, nodes: undefined }
    if (event.kind === 'note') {
      const { token } = this.sourceOf(event.tag)
      if (event.leafIndex !== this.notes.length) throw new Mismatch('A note is missing')
      const explained = event.commit ? event.commit.token === token : this.spendsByOutput.has(event.leaf)
      if (!explained) throw new Mismatch('A note came without its commit or spend')
      entry.history = historyAfterNote(this.history, event)
    } else if (event.kind === 'spend') {
      entry.history = historyAfterSpend(this.history, event)
    } else if (event.kind === 'token') {
      entry.tag = plainTag(this.#deployment, event.address)
    } else if (event.kind === 'policy' || event.kind === 'label') {
      if (tagOf(this.#deployment, sourceIn(event)) !== event.tag) throw new Mismatch('A tag’s source does not give it')
    }
    this.restore(entry)
  }

  /** Adds an event of an earlier block. It must be one that the vault's history does not cover. */
  insert(event: LedgerEvent) {
    const later = this.entries.splice(this.#countBefore(event.block + 1))
    for (const entry of later.toReversed()) this.#forget(entry)
    this.append(event)
    // As new objects, since the cache knows a chunk by its last entry.
    for (const entry of later) this.restore({ ...entry })
  }

  /** Adds an entry that `append` made earlier. */
  restore(entry: Entry) {
    const { event } = entry
    this.entries.push(entry)
    if (event.kind === 'note') {
      this.#noteEntries.push(entry)
      this.notes.push(event)
      if (event.commit && this.#tags.get(event.tag)?.policy) this.ruledCommits.push(event)
      this.notesByLeaf.set(event.leaf, event)
    } else if (event.kind === 'spend') {
      this.spendsByNullifier.set(event.nullifier, event)
      for (const leaf of event.outLeaves) if (leaf !== 0n) this.spendsByOutput.set(leaf, event)
    } else if (event.kind === 'token') {
      this.tokens.set(event.address, event)
      this.#tags.set(entry.tag as bigint, { token: event.address })
    } else if (event.kind === 'evidence' || event.kind === 'forwarding') {
      this.evidence.add(event)
    } else if (event.kind === 'revocation') {
      if (!this.revoked.has(event.tag)) this.revoked.set(event.tag, event)
    } else {
      const known = this.#tags.get(event.tag)
      if (!known) this.#tags.set(event.tag, { ...sourceIn(event), entry })
      // A class can get its name after its first pass.
      else if (known.label && event.kind === 'label')
        known.label = { ...known.label, data: known.label.data ?? event.data }
    }
  }

  /** Adds the next join, after the spends of its block. */
  appendJoin({ block, nullifiers }: Join) {
    if (this.spendsByNullifier.get(nullifiers[0])?.block !== block) throw new Mismatch('A join came without its spend')
    this.restoreJoin({ block, nullifiers, history: historyAfterJoin(this.joinHistory, nullifiers) })
  }

  /** Adds an entry that `appendJoin` made earlier. */
  restoreJoin(entry: JoinEntry) {
    this.joinEntries.push(entry)
    for (const nullifier of entry.nullifiers) if (nullifier !== 0n) this.joins.set(nullifier, entry.nullifiers)
  }

  /** Forgets the joins after a block, or all of them. */
  forgetJoins(after = -1) {
    const kept = this.joinEntries.findLastIndex(({ block }) => block <= after) + 1
    for (const { nullifiers } of this.joinEntries.splice(kept))
      for (const nullifier of nullifiers) this.joins.delete(nullifier)
  }

  /** How many notes the tree still lacks. */
  get treeBacklog(): number {
    return this.notes.length - this.tree.size
  }

  growTree(most = Infinity) {
    for (const entry of this.#noteEntries.slice(this.tree.size, this.tree.size + most))
      entry.nodes = this.tree.append((entry.event as NoteEvent).leaf, entry.nodes)
  }

  /** Forgets everything after a checked block, or everything at all. */
  rewind(checkpoint: Checkpoint | undefined) {
    this.checked = checkpoint && { block: checkpoint.block, blockHash: checkpoint.blockHash }
    this.readTo = checkpoint?.block ?? this.#deployment.chainConfig.deployBlock - 1
    const kept = this.#countBefore(this.readTo + 1)
    for (const entry of this.entries.splice(kept).reverse()) this.#forget(entry)
    this.forgetJoins(this.readTo)
    this.tree.truncate(this.notes.length)
    this.rootUnchecked &&= kept > 0
    this.uncheckedBlocks = upTo(this.uncheckedBlocks, this.readTo)
    this.skipped = upTo(this.skipped, this.readTo)
    this.fromSnapshot &&= kept > 0 || !!this.uncheckedBlocks
  }

  #forget(entry: Entry) {
    const { event } = entry
    if (event.kind === 'note') {
      this.notes.pop()
      this.#noteEntries.pop()
      if (this.ruledCommits.at(-1) === event) this.ruledCommits.pop()
      this.notesByLeaf.delete(event.leaf)
    } else if (event.kind === 'spend') {
      this.spendsByNullifier.delete(event.nullifier)
      for (const leaf of event.outLeaves) this.spendsByOutput.delete(leaf)
    } else if (event.kind === 'token') {
      this.tokens.delete(event.address)
      this.#tags.delete(entry.tag as bigint)
    } else if (event.kind === 'evidence' || event.kind === 'forwarding') {
      this.evidence.remove(event)
    } else if (event.kind === 'revocation') {
      if (this.revoked.get(event.tag) === event) this.revoked.delete(event.tag)
    } else if (this.#tags.get(event.tag)?.entry === entry) {
      this.#tags.delete(event.tag)
    }
  }
}
