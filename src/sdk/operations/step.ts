import { decodePrivateAddress } from '../../protocol/address.ts'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { randomField } from '../../protocol/field.ts'
import { deriveKeys, type SpendKeys, sharedAccountEntropy } from '../../protocol/keys.ts'
import { createNote, type NewNote, newEphemeralKey } from '../../protocol/memo.ts'
import { NO_OUTPUT, type Output, type Pair } from '../../protocol/spend.ts'
import type { OwnedNote } from '../account/view.ts'
import { spendGasLimit } from '../chain/gas.ts'
import type { SpendOperation, SpendStep } from './journal.ts'
import { type Session, spendKeysOf } from './session.ts'

type Destination = Pick<SpendOperation, 'kind' | 'to'>

const outputOf = ({ commitment, value, leaf, memo }: NewNote): Output => ({ commitment, value, leaf, memo })

export const outputCount = ({ outputs }: SpendStep) => outputs.filter(({ leaf }) => leaf !== 0n).length

/** What a policy, an application or a forwarder may take on top of a plain spend. */
const RULE_GAS = 150_000n
const APPLICATION_GAS = 300_000n
const FORWARDING_GAS = 600_000n

export const stepGasLimit = (treeSize: number, { policy, label, onward }: SpendOperation, step: SpendStep) =>
  spendGasLimit(treeSize, outputCount(step)) +
  (onward ? FORWARDING_GAS : label ? APPLICATION_GAS : policy ? RULE_GAS : 0n)

/** The holder that stands for a new shared account, whose link the sender can always derive again. */
export const LINK = 'link'

/** A note for `holder`: a private address, `LINK`, or by default the account itself. */
export async function noteFor(
  keys: SpendKeys,
  holder: string | undefined,
  value: bigint,
  tag: bigint,
  sender: { viewKey: bigint } = keys,
) {
  const ephemeral = await newEphemeralKey()
  const payee =
    holder === LINK
      ? await deriveKeys(sharedAccountEntropy(keys.entropy, ephemeral.publicKey))
      : holder
        ? decodePrivateAddress(holder)
        : keys
  return outputOf(await createNote(sender, payee, { value, tag, ephemeral }))
}

function paymentNote(keys: SpendKeys, { kind, to }: Destination, value: bigint, tag: bigint) {
  // A gift's sender can open its outgoing memos, and would read the claimer's address there.
  return noteFor(keys, kind === 'gift' ? LINK : to, value, tag, kind === 'claim' ? { viewKey: randomField() } : keys)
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
  const change = await noteFor(keys, undefined, left, note.tag)
  if (isReveal) return { ...step, outputs: [change, NO_OUTPUT] }
  const payment = await paymentNote(keys, destination, value, note.tag)
  // The order is random, so that the change cannot be told from the payment.
  const outputs: Pair<Output> = (randomBytes(1)[0] as number) % 2 ? [payment, change] : [change, payment]
  return { ...step, outputs }
}
