import type { Address } from 'viem'
import { encodePrivateAddress } from '../../protocol/address.ts'
import { FORWARD_ACTIONS, type ForwardAction } from '../../protocol/forwarder.ts'
import { MARK_LENGTH, referenceIn } from '../../protocol/marks.ts'
import type { TagSource } from '../../protocol/tag.ts'
import { displayable } from '../core/text.ts'
import type { NoteEvent, Origin } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { TimeOf } from './block-clock.ts'
import type { Delivery } from './deliveries.ts'
import { type IssuedNote, type SentReader, spendOfNote } from './issued-notes.ts'
import { foldMerges } from './merges.ts'
import { type OwnedNote, type OwnSpend, ownSpends } from './notes.ts'
import { joinParts } from './parts.ts'

export type ActivityKind = 'commit' | 'reveal' | 'sent' | 'received' | 'gift' | 'gift-returned'

export interface Activity extends Omit<Origin, 'blockHash'> {
  id: string
  kind: ActivityKind
  token: Address
  /** What arrived, without the fee. */
  amount: bigint
  fee: bigint
  /** The committing wallet, the recipient or the payee's private address, where it is known. */
  counterparty?: string
  /** For a reveal that a forwarder sent on. `counterparty` is then where it went. */
  forwarding?: { action: ForwardAction; domain: number }
  underPolicy: boolean
  /** For a merge, which is `sent` with an amount of zero: how many notes became one. */
  merged?: number
  /** The merges that came before the transfer's own transactions, oldest first. `fee` includes theirs. */
  merges?: Activity[]
  /** The leaf of our first note that was spent. */
  spent?: bigint
  /** The note that was paid. */
  payment?: { leaf: bigint; blinding: bigint }
  /** The payer's text. */
  reference?: string
  /** Where a transfer took several transactions: each of them, oldest first. */
  parts?: Activity[]
  gift?: { entropy: Uint8Array; status: 'open' | 'claimed' | 'taken-back' }
}

function paymentOf(leaf: bigint, blinding: bigint) {
  const reference = displayable(referenceIn(blinding) ?? '', MARK_LENGTH)
  return { payment: { leaf, blinding }, ...(reference && { reference }) }
}

/** Works out an account's history from the chain alone, so that a restored account has all of it. */
export function createActivityReader(scope: bigint, sentBy: SentReader) {
  return async function readActivity(
    ledger: Ledger,
    notes: OwnedNote[],
    issuedNotes: IssuedNote[],
    deliveries: Delivery[],
    timeOf: TimeOf,
  ): Promise<Activity[]> {
    const mine = new Map(notes.map((note) => [note.leaf, note]))
    const spends = ownSpends(notes)
    const giftNullifiers = new Set<bigint>()
    const activity: Activity[] = []
    const add = (
      kind: ActivityKind,
      id: bigint,
      note: TagSource,
      at: Origin,
      details: Partial<Activity> & { amount: bigint },
    ) => {
      const { block, time, transaction } = at
      activity.push({
        id: `${kind}-${id}`,
        kind,
        token: note.token,
        underPolicy: !!note.policy,
        fee: 0n,
        block,
        time,
        transaction,
        ...details,
      })
    }

    async function addSpend({ note, spend, inputs, value }: OwnSpend) {
      const spent = note.leaf
      let { fee } = spend
      if (inputs.length > 1 && spend.amount === fee && spend.outLeaves.every((leaf) => leaf === 0n || mine.has(leaf)))
        return add('sent', spent, note, spend, { amount: 0n, fee, spent, merged: inputs.length })
      if (spend.amount > fee) {
        const next = ledger.evidence
          .forwardingsOf(spend.recipient)
          .find((event) => event.token === note.token && event.amount + event.fee === spend.amount - fee)
        const forwarding = next && { action: FORWARD_ACTIONS[next.action] ?? 'transfer', domain: next.domain }
        const amount = spend.amount - fee - (next?.fee ?? 0n)
        add('reveal', spent, note, spend, {
          amount,
          fee: spend.amount - amount,
          counterparty: (next ?? spend).recipient,
          spent,
          ...(forwarding && { forwarding }),
        })
        fee = 0n
      }
      let unexplained = value - spend.amount
      for (const leaf of spend.outLeaves.filter((leaf) => leaf !== 0n)) {
        const sent = mine.has(leaf) ? undefined : await sentBy(ledger.notesByLeaf.get(leaf) as NoteEvent)
        unexplained -= mine.get(leaf)?.value ?? sent?.value ?? 0n
        if (!sent || sent.value === 0n) continue
        const details = { amount: sent.value, fee, spent }
        fee = 0n
        if (!sent.shared) {
          add('sent', leaf, note, spend, {
            ...details,
            counterparty: encodePrivateAddress(sent),
            ...paymentOf(leaf, sent.blinding),
          })
          continue
        }
        const claim = spendOfNote(ledger, sent.shared, leaf, scope)
        if (claim) giftNullifiers.add(claim.nullifier)
        const takenBack = claim?.outLeaves.some((output) => mine.get(output)?.value)
        const status = claim ? (takenBack ? 'taken-back' : 'claimed') : 'open'
        add('gift', leaf, note, spend, { ...details, gift: { entropy: sent.shared.entropy, status } })
      }
      // Another client may have left the outgoing memo out.
      if (unexplained > 0n || fee > 0n) add('sent', spent, note, spend, { amount: unexplained, fee, spent })
    }

    for (const note of notes) {
      const { leaf, blinding, value: amount } = note
      const event = ledger.notesByLeaf.get(leaf) as NoteEvent
      if (event.commit && (await sentBy(event))) {
        add('commit', leaf, note, event, { amount, counterparty: event.commit.sender })
      } else if (note.parents.length === 0 && !note.policy && amount > 0n) {
        const returned = giftNullifiers.has(ledger.spendsByOutput.get(leaf)?.nullifier ?? 0n)
        add(returned ? 'gift-returned' : 'received', leaf, note, event, { amount, ...paymentOf(leaf, blinding) })
      }
      const spend = spends.get(leaf)
      if (spend) await addSpend(spend)
    }
    for (const { leaf, event, value: amount, ...source } of issuedNotes)
      add('commit', leaf, source, event, { amount, counterparty: event.commit?.sender })
    const byBlock = (a: Activity, b: Activity) => a.block - b.block
    return foldMerges(joinParts(activity.sort(byBlock), deliveries, timeOf), deliveries)
      .sort(byBlock)
      .reverse()
  }
}
