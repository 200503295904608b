import type { Address } from 'viem'
import { forwarderAddress, forwarderKey } from '../../protocol/forwarder.ts'
import type { ForwardingEvent, SpendEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { OwnedNote } from './notes.ts'

/** A reveal of this account's that went to a forwarder of its own. */
export interface Forwarded {
  forwarder: Address
  /** The leaf of the note that was spent. */
  spent: bigint
  spend: SpendEvent
  token: Address
  /** Oldest first. Their number is the next instruction's nonce. */
  sent: ForwardingEvent[]
  /** What still waits in the forwarder. It is worked out from the logs, since asking a node would show it as ours. */
  left: bigint
}

/** Returns a function that finds an account's forwarders, deriving each reveal's only once. */
export function createForwarderFinder(entropy: Uint8Array | undefined, factory: Address | undefined) {
  const derived = new Map<bigint, Address>()
  function isOurs({ nullifier, recipient }: SpendEvent): boolean {
    if (!entropy || !factory) return false
    if (!derived.has(nullifier))
      derived.set(nullifier, forwarderAddress(factory, forwarderKey(entropy, nullifier).address))
    return derived.get(nullifier) === recipient
  }
  return (ledger: Ledger, notes: OwnedNote[]): Forwarded[] =>
    notes.flatMap(({ spend, token, leaf }) => {
      if (!spend || spend.amount === spend.fee || !isOurs(spend)) return []
      const sent = ledger.evidence.forwardingsOf(spend.recipient)
      const gone = sent.reduce(
        (sum, event) => (event.token === token ? sum + event.amount + event.fee : sum),
        spend.fee,
      )
      return {
        forwarder: spend.recipient,
        spent: leaf,
        spend,
        token,
        sent,
        left: spend.amount > gone ? spend.amount - gone : 0n,
      }
    })
}
