// Moves all of a gift to a private or a public address, less the relayer's fee. The session is the gift's own account.
import { isAddress } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { randomField } from '../../../protocol/field.ts'
import type { OwnedNote } from '../../account/notes.ts'
import { checkNotTokenContract } from '../../chain/token-contract.ts'
import { chargesOf } from '../fees.ts'
import { noteFor } from '../notes.ts'
import type { OperationOf } from '../operation.ts'
import { checkRecipient, resolvePayee, resolveRecipient } from '../recipients.ts'
import { buildSpend } from '../spend.ts'
import { spendStatus } from '../status.ts'
import { type Payout, planFromNote } from '../steps.ts'
import { type Kind, senderText } from './kind.ts'

/** The one note that funds a gift. Whatever was sent to its account afterwards is not the gift. */
export function giftNote({ notes: [note] }: { notes: OwnedNote[] }): OwnedNote {
  if (!note || note.value === 0n) {
    throw new GhostError('NOTE_UNAVAILABLE', 'There is no gift behind this link. Check that it was copied whole.', {
      retryable: true,
    })
  }
  if (note.policy)
    throw new GhostError('NOTE_UNAVAILABLE', 'This gift is under a reveal policy, and cannot be claimed here.')
  return note
}

export const claim: Kind<{ to: string }, OperationOf<'claim'>> = {
  async resolve(session, view, { to }, base) {
    const { token, value: amount, leaf } = giftNote(view)
    const resolved = await (/^\s*0x/i.test(to) ? resolveRecipient(session, to, token) : resolvePayee(session, to))
    return { kind: 'claim', ...base, token, amount, leaf, to: resolved, steps: [] }
  },

  async plan(input) {
    const { session, view, operation, quote } = input
    const note = giftNote(view)
    if (note.spend)
      throw new GhostError('NOTE_UNAVAILABLE', 'This gift has already been claimed, or its sender took it back.')
    const delivers = note.value - chargesOf(quote, true).fee
    if (delivers <= 0n)
      throw new GhostError(
        'INSUFFICIENT_BALANCE',
        'The relayer’s fee would take all of this gift. Use another relayer, or a wallet.',
      )
    if (isAddress(operation.to)) {
      const to = await checkRecipient(session, operation.to, operation.token, view)
      return planFromNote({ ...input, payout: { recipient: () => to } }, note, delivers)
    }
    // A gift's sender can open its outgoing memos, and would read the claimer's address there.
    const sender = { viewKey: randomField() }
    const payout: Payout = { payment: (payment) => noteFor(session, operation.to, { ...payment, sender }) }
    return planFromNote({ ...input, payout }, note, delivers)
  },

  async build(session, operation, step, options) {
    if (options.wallet && isAddress(operation.to)) await checkNotTokenContract(session.connection, operation.to)
    return buildSpend(session, operation, step, options)
  },

  // A gift has nothing but itself to pay the fee from.
  status(operation, view) {
    const status = spendStatus({ ...operation, amount: 1n }, view)
    return { ...status, amount: operation.amount - status.fee }
  },

  describe: (operation) => ({
    category: isAddress(operation.to) ? 'reveal' : 'claim',
    name: 'Claim',
    source: 'the gift',
    becomesPublic: isAddress(operation.to)
      ? `The recipient, the token, the amount and ${senderText(operation)}. The gift’s sender can see where it went.`
      : `The token and ${senderText(operation)}. The gift’s sender can tell ${operation.quote ? 'that it was claimed, but not by whom' : 'that this wallet claimed it'}.`,
  }),
}
