import type { Hex } from 'viem'
import { encodePrivateAddress } from '../../protocol/address.ts'
import { canSpend, deriveKeys, type SpendKeys, sharedAccountEntropy, type ViewKeys } from '../../protocol/keys.ts'
import { requestMarkIn } from '../../protocol/marks.ts'
import { openIncoming, openOutgoing, type SentNote } from '../../protocol/memo.ts'
import { noteKeyOf, nullifierOf } from '../../protocol/note.ts'
import type { TagSource } from '../../protocol/tag.ts'
import type { Network } from '../chain/connection.ts'
import type { NoteEvent, SpendEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'

/** A commit that this account made for someone else: an heir's money, an item, a ticket or a pass. */
export interface IssuedNote extends TagSource {
  leaf: bigint
  tag: bigint
  value: bigint
  event: NoteEvent
  /** The holder's private address. */
  to: string
  /** The mark of the transfer's idempotency key. */
  mark?: Hex
  /** For a link, which this account can open too. `left` is what has not been revealed from it. */
  link?: { entropy: Uint8Array; left: bigint }
}

export interface Sent extends SentNote {
  /** The keys of the shared account that it funds, if it is one of ours. */
  shared?: SpendKeys
}

/** Returns a function that opens the outgoing part of a note's memo, each only once. */
export function createSentReader(keys: ViewKeys) {
  const opened = new WeakMap<NoteEvent, Sent | undefined>()
  async function open(event: NoteEvent): Promise<Sent | undefined> {
    const sent = await openOutgoing(keys, event)
    if (!sent || sent.owner === keys.owner || !canSpend(keys)) return sent
    const shared = await deriveKeys(sharedAccountEntropy(keys.entropy, sent.epk))
    return shared.owner === sent.owner ? { ...sent, shared } : sent
  }
  return async (event: NoteEvent) => {
    if (!opened.has(event)) opened.set(event, await open(event))
    return opened.get(event)
  }
}

export type SentReader = ReturnType<typeof createSentReader>

export const spendOfNote = (
  ledger: Ledger,
  { viewKey }: ViewKeys,
  leaf: bigint,
  scope: bigint,
): SpendEvent | undefined => ledger.spendsByNullifier.get(nullifierOf(noteKeyOf(viewKey, leaf), leaf, scope))

/** What a note and the change that came of it still hold. */
async function leftOf(ledger: Ledger, keys: ViewKeys, scope: bigint, leaf: bigint, value: bigint): Promise<bigint> {
  const spend = spendOfNote(ledger, keys, leaf, scope)
  if (!spend) return value
  let left = 0n
  for (const output of spend.outLeaves.flatMap((next) => ledger.notesByLeaf.get(next) ?? [])) {
    const change = await openIncoming(keys, output)
    if (change?.value) left += await leftOf(ledger, keys, scope, output.leaf, change.value)
  }
  return left
}

/** Oldest first. Only commits that can be for someone else are tried, which spares a restore most of the pool. */
export async function findIssuedNotes(
  ledger: Ledger,
  { kind, deployment, scope }: Network,
  keys: ViewKeys,
  sentBy: SentReader,
) {
  const switchId = deployment.contractAddresses.DMS_REGISTRY_ADDRESS
  const found: IssuedNote[] = []
  for (const event of kind === 'tokens' ? ledger.ruledCommits : ledger.notes) {
    const source = ledger.sourceOf(event.tag)
    const sent = source.label || source.policy?.policyId === switchId ? await sentBy(event) : undefined
    if (!sent || sent.owner === keys.owner) continue
    const { shared, value } = sent
    const link = shared && { entropy: shared.entropy, left: await leftOf(ledger, shared, scope, event.leaf, value) }
    found.push({
      ...source,
      leaf: event.leaf,
      tag: event.tag,
      value,
      event,
      to: encodePrivateAddress(sent),
      mark: requestMarkIn(sent.blinding),
      link,
    })
  }
  return found
}
