// `history` does not cover a spend's recipient or fee. A snapshot that misstates one would hide money that waits in a
// forwarder, or admit someone at a door. These functions compare a snapshot's events with the chain's logs.
import type { RpcLog } from 'viem'
import type { Network } from '../chain/connection.ts'
import type { LogReader } from '../chain/log-reader.ts'
import { throwIfCancelled } from '../core/async.ts'
import { type LedgerEvent, Mismatch } from './events.ts'
import type { Ledger } from './ledger.ts'
import type { LogSource } from './logs.ts'

/** So many events are read together that the node cannot tell which of them was wanted. */
const GROUP_SIZE = 64

/** The fields that must match. Times are left out, since not every node gives them. */
function factsOf(event: LedgerEvent): string {
  const place = [event.kind, event.block, event.blockHash, event.transaction]
  switch (event.kind) {
    case 'token':
      return [...place, event.address, event.deployer].join()
    case 'spend': {
      const { nullifier, token, recipient, relayer, fee, gasDrop = 0n, tag } = event
      return [...place, nullifier, token, recipient, relayer, fee, gasDrop, tag].join()
    }
    case 'note':
      return [...place, event.leaf, event.commit?.token, event.commit?.amount, event.commit?.sender].join()
    case 'label':
      return [...place, event.tag, event.data].join()
    case 'revocation':
      return [...place, event.tag].join()
    default:
      return place.join()
  }
}

/** Undefined for a reply that was cut short. The full reading knows how to handle such a node. */
export function eventsOf(source: LogSource, logs: RpcLog[]): LedgerEvent[] | undefined {
  try {
    return source.parse(logs)
  } catch (error) {
    if (error instanceof Mismatch) return undefined
    throw error
  }
}

/** Whether the check in the background compares an event. The token vault has too many notes for that. */
export function isComparedLater(event: LedgerEvent, ledger: Ledger, vault: Network['kind']): boolean {
  if (event.kind !== 'revocation') return vault !== 'tokens' || event.kind === 'spend' || event.kind === 'token'
  // A sync may skip a revocation of a class without passes, or a repeated one.
  return ledger.hasTag(event.tag) && event.block <= (ledger.revoked.get(event.tag)?.block ?? Infinity)
}

export const areSame = (some: LedgerEvent[], others: LedgerEvent[]) =>
  some.map(factsOf).join() === others.map(factsOf).join()

/**
 * Every note and spend of the fixed groups to which `events` belong, oldest first. Other events do not count, since a
 * snapshot could repeat them to fill a group. The newest, which do not fill one yet, belong to the group before.
 */
export function groupsAround({ entries }: Pick<Ledger, 'entries'>, events: LedgerEvent[]): LedgerEvent[] {
  const all = entries.flatMap(({ event }) => (event.kind === 'note' || event.kind === 'spend' ? event : []))
  const wanted = new Set(events)
  const lastGroup = Math.max(0, Math.floor(all.length / GROUP_SIZE) - 1)
  const groupOf = (position: number) => Math.min(Math.floor(position / GROUP_SIZE), lastGroup)
  const groups = new Set(all.flatMap((event, at) => (wanted.has(event) ? groupOf(at) : [])))
  return all.filter((_, at) => groups.has(groupOf(at)))
}

/**
 * Returns a function that tells whether the chain's logs hold these events, oldest first, as they are. It reads only
 * where they lie, and replaces their times with the node's. With `asWhole`, it reads all of them again unless all were
 * confirmed before, since the few that were not would stand out.
 */
export function createEventCheck(reader: LogReader<LogSource>) {
  const confirmed = new WeakSet<LedgerEvent>()
  return async (events: LedgerEvent[], asWhole: boolean, signal?: AbortSignal): Promise<boolean> => {
    const unconfirmed = events.filter((event) => !confirmed.has(event))
    const open = asWhole && unconfirmed.length > 0 ? events : unconfirmed
    let [onChain, readTo] = [new Map<string, LedgerEvent>(), -1]
    for (const event of open) {
      throwIfCancelled(signal)
      if (event.block > readTo) {
        const { logs, to } = await reader.read(event.block, (open.at(-1) as LedgerEvent).block)
        onChain = new Map(eventsOf(reader.source, logs)?.map((found) => [factsOf(found), found]))
        readTo = to
      }
      const found = onChain.get(factsOf(event))
      if (!found) return false
      event.time = found.time
      confirmed.add(event)
    }
    return true
  }
}
