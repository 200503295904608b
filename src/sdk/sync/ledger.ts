import type { Address, Hex } from 'viem'
import { EMPTY_HISTORY, historyAfterNote, historyAfterSpend } from '../../protocol/history.ts'
import { policyTagOf } from '../../protocol/note.ts'
import { NoteTree } from '../../protocol/tree.ts'
import { type Deployment, NATIVE, plainTag } from '../deployment.ts'
import {
  type LedgerEvent,
  Mismatch,
  type NoteEvent,
  type PolicyEvent,
  type SpendEvent,
  type TokenEvent,
} from './events.ts'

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

/** What a tag was made from. */
export interface TagSource {
  token: Address
  policy?: Pick<PolicyEvent, 'policyId' | 'policyParams'>
}

/** Everything public about a vault, the same for every account. */
export class Ledger {
  readonly entries: Entry[] = []
  readonly tree = new NoteTree()
  /** By leaf index. */
  readonly notes: NoteEvent[] = []
  readonly notesByLeaf = new Map<bigint, NoteEvent>()
  readonly spendsByNullifier = new Map<bigint, SpendEvent>()
  readonly spendsByOutput = new Map<bigint, SpendEvent>()
  readonly tokens = new Map<Address, TokenEvent>()
  readonly #tags = new Map<bigint, TagSource & { entry?: Entry }>()
  readonly #deployment: Deployment

  /** The last block whose logs were read. */
  readTo: number
  /** The last block at which the entries matched the contracts. Entries of later blocks are not yet to be trusted. */
  checked: Checkpoint | undefined
  /** Whether it began as a snapshot, which could misstate what `history` does not cover: senders, recipients, fees. */
  fromSnapshot = false

  constructor(deployment: Deployment) {
    this.#deployment = deployment
    this.readTo = deployment.chainConfig.deployBlock - 1
    this.#tags.set(plainTag(deployment, NATIVE), { token: NATIVE })
  }

  get history(): Hex {
    return this.entries.at(-1)?.history ?? EMPTY_HISTORY
  }

  /** Every note in the ledger has a source. */
  sourceOf(tag: bigint): TagSource {
    const source = this.#tags.get(tag)
    if (!source) throw new Mismatch('A note came without its token or policy')
    return { token: source.token, policy: source.policy }
  }

  /** Adds the next event, or throws a Mismatch if one before it must be missing. */
  append(event: LedgerEvent) {
    const entry: Entry = { event, history: this.history }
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
    } else if (policyTagOf(plainTag(this.#deployment, event.token), event.policyId, event.policyParams) !== event.tag) {
      throw new Mismatch('A policy does not give its tag')
    }
    this.restore(entry)
  }

  /** Adds an entry that `append` made earlier. */
  restore(entry: Entry) {
    const { event } = entry
    this.entries.push(entry)
    if (event.kind === 'note') {
      entry.nodes = this.tree.append(event.leaf, entry.nodes)
      this.notes.push(event)
      this.notesByLeaf.set(event.leaf, event)
    } else if (event.kind === 'spend') {
      this.spendsByNullifier.set(event.nullifier, event)
      for (const leaf of event.outLeaves) if (leaf !== 0n) this.spendsByOutput.set(leaf, event)
    } else if (event.kind === 'token') {
      this.tokens.set(event.address, event)
      this.#tags.set(entry.tag as bigint, { token: event.address })
    } else if (!this.#tags.has(event.tag)) {
      const { token, policyId, policyParams } = event
      this.#tags.set(event.tag, { token, policy: { policyId, policyParams }, entry })
    }
  }

  /** Forgets everything after a checked block, or everything at all. */
  rewind(checkpoint: Checkpoint | undefined) {
    this.checked = checkpoint && { block: checkpoint.block, blockHash: checkpoint.blockHash }
    this.readTo = checkpoint?.block ?? this.#deployment.chainConfig.deployBlock - 1
    const kept = this.entries.findLastIndex(({ event }) => event.block <= this.readTo) + 1
    for (const entry of this.entries.splice(kept)) this.#forget(entry)
    this.tree.truncate(this.notes.length)
    this.fromSnapshot &&= kept > 0
  }

  #forget(entry: Entry) {
    const { event } = entry
    if (event.kind === 'note') {
      this.notes.pop()
      this.notesByLeaf.delete(event.leaf)
    } else if (event.kind === 'spend') {
      this.spendsByNullifier.delete(event.nullifier)
      for (const leaf of event.outLeaves) this.spendsByOutput.delete(leaf)
    } else if (event.kind === 'token') {
      this.tokens.delete(event.address)
      this.#tags.delete(entry.tag as bigint)
    } else if (this.#tags.get(event.tag)?.entry === entry) {
      this.#tags.delete(event.tag)
    }
  }
}
