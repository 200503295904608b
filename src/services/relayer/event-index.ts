import type { Address } from 'viem'
import { fastHash2 } from '../../kernels/poseidon.ts'
import type { Nullifiers } from '../../protocol/spend-many.ts'
import { NoteTree } from '../../protocol/tree.ts'
import { type Deployment, NATIVE, type Token } from '../../sdk/config/deployment.ts'
import type { LedgerEvent, NoteEvent, SpendEvent } from '../../sdk/sync/events.ts'
import type { JoinEntry } from '../../sdk/sync/joins.ts'
import type { Entry, Ledger } from '../../sdk/sync/ledger.ts'

export interface EventFilter {
  /** A commit's sender or a reveal's recipient. */
  address?: Address
  token?: Address
  fromBlock?: number
  toBlock?: number
}

const listName = (address = '', token = '') => `${address}/${token}`

/** The lists that an event belongs in: one for each filter that it meets. */
function listsOf(event: LedgerEvent): string[] {
  const [address, token] =
    event.kind === 'spend'
      ? [event.recipient, event.token]
      : event.kind === 'note' && event.commit
        ? [event.commit.sender, event.commit.token]
        : []
  return address ? [listName(), listName(address), listName('', token), listName(address, token)] : []
}

/**
 * A copy of the checked part of a ledger, arranged for look-up. The ledger itself holds unchecked events while it
 * syncs, which must never be served.
 */
export class EventIndex {
  readonly entries: Entry[] = []
  readonly joinEntries: JoinEntry[] = []
  /** As the ledger's. */
  readonly joins = new Map<bigint, Nullifiers>()
  readonly tree = new NoteTree(fastHash2)
  readonly leaves: bigint[] = []
  readonly tokens = new Map<Address, Token>()
  /** Positions in `entries`. */
  readonly #lists = new Map<string, number[]>()

  constructor({ chainConfig }: Deployment) {
    this.tokens.set(NATIVE, { ...chainConfig.nativeCurrency, address: NATIVE })
  }

  /** The work is proportional to what changed, since an unchanged entry of the ledger stays the same object. */
  follow({ entries: checked, joinEntries }: Ledger) {
    this.#followJoins(joinEntries)
    while (this.entries.length > 0 && this.entries.at(-1) !== checked[this.entries.length - 1]) this.#pop()
    this.tree.truncate(this.leaves.length)
    for (const entry of checked.slice(this.entries.length)) this.#push(entry)
  }

  /** Commits and reveals from position `start` on, and the position at which the next page starts. */
  page({ address, token, fromBlock = 0, toBlock = Infinity }: EventFilter, start: number, limit: number) {
    const list = this.#lists.get(listName(address, token)) ?? []
    const eventAt = (position: number) => this.entries[position]?.event as NoteEvent | SpendEvent
    let [low, high] = [0, list.length]
    while (low < high) {
      const middle = (low + high) >> 1
      const position = list[middle] as number
      if (position < start || eventAt(position).block < fromBlock) low = middle + 1
      else high = middle
    }
    const found = list.slice(low, low + limit + 1).filter((position) => eventAt(position).block <= toBlock)
    return { events: found.slice(0, limit).map(eventAt), next: found[limit] }
  }

  #followJoins(checked: readonly JoinEntry[]) {
    const own = this.joinEntries
    while (own.length > 0 && own.at(-1) !== checked[own.length - 1])
      for (const nullifier of (own.pop() as JoinEntry).nullifiers) this.joins.delete(nullifier)
    for (const entry of checked.slice(own.length)) {
      own.push(entry)
      for (const nullifier of entry.nullifiers) if (nullifier !== 0n) this.joins.set(nullifier, entry.nullifiers)
    }
  }

  /** The vault logs an empty spend for each input after the first. It is part of a reveal, and not one of its own. */
  #isFurtherInput(event: LedgerEvent): boolean {
    return event.kind === 'spend' && (this.joins.get(event.nullifier)?.indexOf(event.nullifier) ?? 0) > 0
  }

  #push(entry: Entry) {
    const { event } = entry
    for (const name of this.#isFurtherInput(event) ? [] : listsOf(event)) {
      const list = this.#lists.get(name)
      if (list) list.push(this.entries.length)
      else this.#lists.set(name, [this.entries.length])
    }
    this.entries.push(entry)
    if (event.kind === 'token') this.tokens.set(event.address, event)
    if (event.kind !== 'note') return
    this.tree.append(event.leaf, entry.nodes)
    this.leaves.push(event.leaf)
  }

  #pop() {
    const { event } = this.entries.pop() as Entry
    for (const name of listsOf(event)) {
      const list = this.#lists.get(name)
      if (list?.at(-1) === this.entries.length) list.pop()
    }
    if (event.kind === 'token') this.tokens.delete(event.address)
    if (event.kind === 'note') this.leaves.pop()
  }
}
