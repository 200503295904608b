// Moves all of a gift to a private address, less the relayer's fee. The session is the gift's own account.
import { GhostError } from '../../../protocol/error.ts'
import { randomField } from '../../../protocol/field.ts'
import type { OwnedNote } from '../../account/notes.ts'
import { chargesOf } from '../fees.ts'
import { noteFor } from '../notes.ts'
import type { OperationOf } from '../operation.ts'
import { resolvePayee } from '../recipients.ts'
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
    return { kind: 'claim', ...base, token, amount, leaf, to: await resolvePayee(session, to), steps: [] }
  },

  plan(input) {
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
    // A gift's sender can open its outgoing memos, and would read the claimer's address there.
    const sender = { viewKey: randomField() }
    const payout: Payout = { payment: (payment) => noteFor(session, operation.to, { ...payment, sender }) }
    return planFromNote({ ...input, payout }, note, delivers)
  },

  build: buildSpend,

  // A gift has nothing but itself to pay the fee from.
  status(operation, view) {
    const status = spendStatus({ ...operation, amount: 1n }, view)
    return { ...status, amount: operation.amount - status.fee }
  },

  describe: (operation) => ({
    category: 'claim',
    name: 'Claim',
    source: 'the gift',
    becomesPublic: `The token and ${senderText(operation)}. The gift’s sender can tell ${operation.quote ? 'that it was claimed, but not by whom' : 'that this wallet claimed it'}.`,
  }),
}
