// What each of the account's own transactions delivered, read from the chain. Marks say which transfer it was for.
import { type Address, type Hex, zeroAddress } from 'viem'
import { encodePrivateAddress } from '../../protocol/address.ts'
import { FORWARD_ACTIONS, type ForwardAction } from '../../protocol/forwarder.ts'
import { changeBlinding, type Mark, markIn, requestMarkIn } from '../../protocol/marks.ts'
import type { ForwardingEvent, NoteEvent, SpendEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { Forwarded } from './forwarded.ts'
import type { IssuedNote, SentReader } from './issued-notes.ts'
import { type OwnedNote, type OwnSpend, ownSpends } from './notes.ts'

/** Where a forwarder sent its money. */
export interface ForwardingResult {
  to: Address
  action: ForwardAction
  domain: number
}

export interface Delivery {
  kind: 'commit' | 'reveal' | 'forward' | 'pay' | 'gift' | 'merge'
  /** The mark of the transfer's idempotency key. Transactions of the first release have none. */
  mark?: Hex
  /** The first note that was spent or, for a commit, the one that was added. */
  leaf: bigint
  /** All notes that were spent. */
  inputs: bigint[]
  token: Address
  tag: bigint
  amount: bigint
  fee: bigint
  gasDrop: bigint
  /** The recipient of a reveal, or the private address of whoever got the note. */
  to?: string
  /** Undefined while the money waits in its forwarder. */
  forwarding?: ForwardingResult
  /** What the payee's note carries. */
  payeeMark?: Mark
  /** Whether the recipient or the fee that we were told contradicts the change note. */
  isMisreported?: boolean
  transaction: Hex
}

export const forwardingResultOf = ({ recipient, action, domain }: ForwardingEvent): ForwardingResult => ({
  to: recipient,
  action: FORWARD_ACTIONS[action] ?? 'transfer',
  domain,
})

interface Account {
  viewKey: bigint
  sentBy: SentReader
  notes: OwnedNote[]
  issuedNotes: IssuedNote[]
  forwarded: Forwarded[]
}

export async function readDeliveries(ledger: Ledger, account: Account): Promise<Delivery[]> {
  const { viewKey, sentBy, notes, issuedNotes } = account
  const owned = new Map(notes.map((note) => [note.leaf, note]))
  const forwarded = new Map(account.forwarded.map((one) => [one.spent, one]))
  const spends = ownSpends(notes)
  const eventOf = (leaf: bigint) => ledger.notesByLeaf.get(leaf) as NoteEvent

  async function destinationOf({ leaf }: OwnedNote, spend: SpendEvent) {
    if (forwarded.has(leaf)) {
      const [first] = forwarded.get(leaf)?.sent ?? []
      return { kind: 'forward', forwarding: first && forwardingResultOf(first) } as const
    }
    if (spend.recipient !== zeroAddress) return { kind: 'reveal', to: spend.recipient } as const
    const output = spend.outLeaves.find((other) => other !== 0n && !owned.has(other))
    if (!output) return { kind: 'merge' } as const
    const sent = await sentBy(eventOf(output))
    if (sent?.shared) return { kind: 'gift' } as const
    return { kind: 'pay', to: sent && encodePrivateAddress(sent), payeeMark: sent && markIn(sent.blinding) } as const
  }

  async function spendDelivery({ note, spend, value, ...own }: OwnSpend): Promise<Delivery> {
    const { leaf, token, tag } = note
    const { fee, gasDrop = 0n, transaction } = spend
    const kept = spend.outLeaves.flatMap((output) => owned.get(output) ?? [])
    const change = kept.find(({ blinding }) => requestMarkIn(blinding))
    const mark = change && requestMarkIn(change.blinding)
    const amount = kept.reduce((rest, output) => rest - output.value, value - fee)
    const inputs = own.inputs.map((input) => input.leaf)
    const isMisreported = !!mark && change?.blinding !== changeBlinding(viewKey, mark, spend)
    const destination = await destinationOf(note, spend)
    return { ...destination, mark, leaf, inputs, token, tag, amount, fee, gasDrop, isMisreported, transaction }
  }

  const commitDelivery = ({ leaf, token, tag, value }: OwnedNote | IssuedNote, mark?: Hex, to?: string): Delivery => {
    const { transaction } = eventOf(leaf)
    return { kind: 'commit', mark, leaf, inputs: [], token, tag, amount: value, fee: 0n, gasDrop: 0n, to, transaction }
  }

  const deliveries = issuedNotes.map((note) => commitDelivery(note, note.mark, note.link ? undefined : note.to))
  for (const note of notes) {
    // Anyone can send the account a note with any blinding, so a mark counts only on its own commits and change.
    if (!ledger.spendsByOutput.has(note.leaf) && (await sentBy(eventOf(note.leaf))))
      deliveries.push(commitDelivery(note, requestMarkIn(note.blinding)))
    const spend = spends.get(note.leaf)
    if (spend) deliveries.push(await spendDelivery(spend))
  }
  return deliveries
}
