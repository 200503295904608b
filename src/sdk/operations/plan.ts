import { type Address, bytesToHex } from 'viem'
import { decodePrivateAddress, encodePrivateAddress } from '../../protocol/address.ts'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { deriveKeys, sharedAccountEntropy, type ViewKeys } from '../../protocol/keys.ts'
import { createNote, type NewNote, newEphemeralKey } from '../../protocol/memo.ts'
import { VALUE_LIMIT } from '../../protocol/note.ts'
import { NO_OUTPUT, type Output, type Pair } from '../../protocol/spend.ts'
import { MAX_LEAVES } from '../../protocol/tree.ts'
import type { PrivacyReport } from '../account/privacy.ts'
import { type AccountView, type OwnedNote, privateBalances } from '../account/view.ts'
import { commitGasCeiling, feeCeiling, spendGasLimit } from '../chain/gas.ts'
import { plainTag } from '../deployment.ts'
import { parseRecipient } from '../input/address.ts'
import { type Session, spendKeysOf, syncAccount, viewerOf } from '../session.ts'
import type { CommitOperation, Operation, SpendOperation, SpendStep } from './journal.ts'
import { freeNotes, MAX_SPENDS, selectNotes, totalValue } from './select.ts'

export type SpendRequest = { token: Address; amount: bigint } & (
  | { kind: 'reveal' | 'pay'; to: string }
  | { kind: 'gift' }
)

export const newOperation = (token: Address, amount: bigint) => ({
  id: bytesToHex(randomBytes(12)).slice(2),
  token,
  amount,
  createdAt: Date.now(),
})

export const outputOf = ({ commitment, value, leaf, memo }: NewNote): Output => ({ commitment, value, leaf, memo })

export function checkCommitAmount(amount: bigint) {
  if (amount <= 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
  if (amount >= VALUE_LIMIT)
    throw new GhostError('INVALID_AMOUNT', 'This is too large for one commit. Split it into several.')
}

export async function planCommit(session: Session, token: Address, amount: bigint): Promise<CommitOperation> {
  checkCommitAmount(amount)
  const keys = spendKeysOf(session)
  const note = await createNote(keys, keys, {
    value: amount,
    tag: plainTag(session.connection.network.deployment, token),
  })
  return { kind: 'commit', ...newOperation(token, amount), steps: [{ note: outputOf(note) }] }
}

/** The checked, canonical form of where a spend goes. */
export function destinationOf(
  session: Session,
  request: { kind: SpendRequest['kind']; token: Address; to?: string },
): string {
  if (request.kind === 'gift') return ''
  if (request.kind === 'reveal')
    return parseRecipient(request.to ?? '', session.connection.network.deployment, request.token)
  const payee = decodePrivateAddress(request.to ?? '')
  if (payee.owner === session.keys.owner) throw new GhostError('INVALID_ADDRESS', 'This is your own private address.')
  return encodePrivateAddress(payee)
}

/** Pays `payment` out of `note` in private. The order is random, so that the change cannot be told from it. */
export async function privateStep(keys: ViewKeys, note: OwnedNote, payment: NewNote): Promise<SpendStep> {
  const change = outputOf(await createNote(keys, keys, { value: note.value - payment.value, tag: note.tag }))
  const outputs: Pair<Output> =
    (randomBytes(1)[0] as number) % 2 ? [outputOf(payment), change] : [change, outputOf(payment)]
  return { input: note.leaf, revealed: 0n, outputs }
}

async function planStep(
  session: Session,
  kind: SpendRequest['kind'],
  to: string,
  note: OwnedNote,
  value: bigint,
  room: number,
): Promise<SpendStep> {
  const keys = spendKeysOf(session)
  const { tag } = note
  if (kind === 'reveal' && room < 1 && value === note.value)
    return { input: note.leaf, revealed: value, outputs: [NO_OUTPUT, NO_OUTPUT] }
  if (room < (kind === 'reveal' ? 1 : 2))
    throw new GhostError('INVALID_AMOUNT', 'The pool is full, so notes can only be revealed whole.')
  if (kind === 'reveal') {
    // Change is written even when it is zero, so that nobody learns that the note was emptied.
    const change = await createNote(keys, keys, { value: note.value - value, tag })
    return { input: note.leaf, revealed: value, outputs: [outputOf(change), NO_OUTPUT] }
  }
  const ephemeral = await newEphemeralKey()
  const payee =
    kind === 'gift'
      ? await deriveKeys(sharedAccountEntropy(keys.entropy, ephemeral.publicKey))
      : decodePrivateAddress(to)
  return privateStep(keys, note, await createNote(keys, payee, { value, tag, ephemeral }))
}

/** Notes for which an abandoned proof to the same destination can still land. Reusing them lets only one of the two. */
function notesInDoubt(notes: OwnedNote[], operations: Operation[], to: string, now: number): OwnedNote[] {
  const steps = operations.flatMap((operation) =>
    operation.kind !== 'commit' && operation.to === to ? operation.steps : [],
  )
  return notes.filter(({ leaf }) =>
    steps.some(({ input, offered, deadline = 0n }) => input === leaf && offered && deadline >= now),
  )
}

/** The notes that a spend would use, or the reason why there are none. */
export function chooseNotes(
  view: AccountView,
  operations: Operation[],
  { kind, token, amount }: Pick<SpendRequest, 'kind' | 'token' | 'amount'>,
  to = '',
): OwnedNote[] {
  const tooLittle = (message: string) => new GhostError('INSUFFICIENT_BALANCE', message)
  if (amount <= 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
  if (amount > (privateBalances(view).get(token) ?? 0n)) throw tooLittle('This is more than your private balance.')
  const free = freeNotes(view, operations, token)
  if (amount > totalValue(free))
    throw tooLittle('Part of your balance is held by an unfinished transfer. Finish or stop it on the home page.')

  const usable = kind === 'gift' ? free.filter(({ value }) => value >= amount) : free
  const chosen =
    selectNotes(usable, amount, notesInDoubt(usable, operations, to, view.time)) ?? selectNotes(usable, amount)
  if (chosen) return chosen
  throw tooLittle(
    kind === 'gift'
      ? 'A gift comes from a single note, and none of yours is this large. Make a smaller gift, or commit this amount first.'
      : `This would take more than ${MAX_SPENDS} transactions. Send it in parts.`,
  )
}

/** Fixes every input and output of a reveal, payment or gift. Nothing is stored or sent yet. */
export async function planSpend(session: Session, request: SpendRequest): Promise<SpendOperation> {
  const { kind, token, amount } = request
  const to = destinationOf(session, request)
  const view = await syncAccount(session)
  if (view.tokens.some(({ address }) => address === to))
    throw new GhostError('INVALID_ADDRESS', 'This is a token’s contract. Money sent there would be lost.')

  const steps: SpendStep[] = []
  let missing = amount
  for (const note of chooseNotes(view, await session.journal.list(), request, to)) {
    const value = note.value < missing ? note.value : missing
    const room = MAX_LEAVES - view.treeSize - steps.reduce((sum, step) => sum + outputCount(step), 0)
    steps.push(await planStep(session, kind, to, note, value, room))
    missing -= value
  }
  return { kind, ...newOperation(token, amount), to, steps }
}

export const outputCount = ({ outputs }: SpendStep) => outputs.filter(({ leaf }) => leaf !== 0n).length

/** The most that all of a plan's transactions can cost the submitting wallet, in the native coin. */
export async function networkFeeOf({ connection, scanner }: Session, operation: Operation): Promise<bigint> {
  const { treeSize } = await scanner.pool()
  if (operation.kind === 'commit') return feeCeiling(connection, commitGasCeiling(treeSize))
  return feeCeiling(
    connection,
    operation.steps.reduce((gas, step) => gas + spendGasLimit(treeSize, outputCount(step)), 0n),
  )
}

export function privacyOf(
  { connection, scanner, keys }: Session,
  operation: Operation,
  submitter?: Address,
): Promise<PrivacyReport> {
  const tag = plainTag(connection.network.deployment, operation.token)
  if (operation.kind === 'commit')
    return scanner.privacy(viewerOf(keys), { tag, spends: [], committed: operation.amount })
  const spends = operation.steps.map(({ input, revealed }) => ({ leaf: input, revealed }))
  return scanner.privacy(viewerOf(keys), {
    tag,
    spends,
    submitter,
    recipient: operation.kind === 'reveal' ? (operation.to as Address) : undefined,
  })
}
