import { encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import { deriveKeys, type Payee } from '../../protocol/keys.ts'
import type { OwnedNote } from '../account/view.ts'
import type { Quote } from '../service/relayer.ts'
import { chargesOf } from './fees.ts'
import type { SpendOperation } from './journal.ts'
import { newOperation } from './plan.ts'
import { openSession, type Services, type Session, syncAccount } from './session.ts'
import { planStep } from './step.ts'

export const openGift = async (services: Services, entropy: Uint8Array) =>
  openSession(services, await deriveKeys(entropy))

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

/**
 * Moves all of a gift privately to `claimer`, less the fee of the relayer in `quote`. Run it with the gift's session.
 * Its sender takes it back the same way.
 */
export async function planClaim(gift: Session, claimer: Payee, quote?: Quote): Promise<SpendOperation> {
  const to = encodePrivateAddress(claimer)
  const note = giftNote(await syncAccount(gift))
  const earlier = (await gift.journal.list()).find(
    (operation) => operation.kind === 'claim' && operation.to === to && operation.closed !== 'stopped',
  )
  if (earlier) return earlier as SpendOperation
  if (note.spend)
    throw new GhostError('NOTE_UNAVAILABLE', 'This gift has already been claimed, or its sender took it back.')
  const charges = chargesOf(quote, false)
  const step = await planStep(gift, { kind: 'claim', to }, note, { value: note.value - charges.fee, ...charges })
  return { kind: 'claim', ...newOperation(note.token, note.value), to, steps: [step], quote }
}
