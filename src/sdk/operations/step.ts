import { decodePrivateAddress } from '../../protocol/address.ts'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { randomField } from '../../protocol/field.ts'
import { deriveKeys, type SpendKeys, sharedAccountEntropy } from '../../protocol/keys.ts'
import { createNote, type NewNote, newEphemeralKey } from '../../protocol/memo.ts'
import { NO_OUTPUT, type Output, type Pair } from '../../protocol/spend.ts'
import type { OwnedNote } from '../account/view.ts'
import { type Session, spendKeysOf } from '../session.ts'
import type { SpendOperation, SpendStep } from './journal.ts'

type Destination = Pick<SpendOperation, 'kind' | 'to'>

export const outputOf = ({ commitment, value, leaf, memo }: NewNote): Output => ({ commitment, value, leaf, memo })

export const outputCount = ({ outputs }: SpendStep) => outputs.filter(({ leaf }) => leaf !== 0n).length

async function paymentNote(keys: SpendKeys, { kind, to }: Destination, value: bigint, tag: bigint) {
  const ephemeral = await newEphemeralKey()
  const payee =
    kind === 'gift'
      ? await deriveKeys(sharedAccountEntropy(keys.entropy, ephemeral.publicKey))
      : decodePrivateAddress(to)
  // A gift's sender can open its outgoing memos, and would read the claimer's address there.
  return createNote(kind === 'claim' ? { viewKey: randomField() } : keys, payee, { value, tag, ephemeral })
}

/** Delivers `value` out of `note`. `room` is how many more leaves the tree takes. */
export async function planStep(
  session: Session,
  destination: Destination,
  note: OwnedNote,
  { value, fee, gasDrop }: { value: bigint; fee: bigint; gasDrop: bigint },
  room = Infinity,
): Promise<SpendStep> {
  const keys = spendKeysOf(session)
  const isReveal = destination.kind === 'reveal'
  const left = note.value - value - fee
  if (left < 0n || value < 0n || (value === 0n && gasDrop === 0n)) {
    throw new GhostError(
      'INSUFFICIENT_BALANCE',
      destination.kind === 'claim'
        ? 'The relayer’s fee would take all of this gift. Use another relayer, or a wallet.'
        : 'The money set aside for this does not cover that fee. Send it another way, or plan it anew.',
    )
  }
  const step = { input: note.leaf, revealed: isReveal ? value + fee : fee, fee, gasDrop }
  if (isReveal && room < 1 && left === 0n) return { ...step, outputs: [NO_OUTPUT, NO_OUTPUT] }
  if (room < (isReveal ? 1 : 2))
    throw new GhostError('INVALID_AMOUNT', 'The pool is full, so notes can only be revealed whole.')

  // Change is written even when it is zero, so that nobody learns that the note was emptied.
  const change = outputOf(await createNote(keys, keys, { value: left, tag: note.tag }))
  if (isReveal) return { ...step, outputs: [change, NO_OUTPUT] }
  const payment = outputOf(await paymentNote(keys, destination, value, note.tag))
  // The order is random, so that the change cannot be told from the payment.
  const outputs: Pair<Output> = (randomBytes(1)[0] as number) % 2 ? [payment, change] : [change, payment]
  return { ...step, outputs }
}
