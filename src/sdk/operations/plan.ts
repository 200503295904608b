import { type Address, bytesToHex } from 'viem'
import { decodePrivateAddress, encodePrivateAddress } from '../../protocol/address.ts'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { type Label, labelTagOf } from '../../protocol/label.ts'
import { VALUE_LIMIT } from '../../protocol/note.ts'
import type { Policy } from '../../protocol/tag.ts'
import { MAX_LEAVES } from '../../protocol/tree.ts'
import type { PrivacyReport } from '../account/privacy.ts'
import { type AccountView, type OwnedNote, privateBalances } from '../account/view.ts'
import { commitGasCeiling, feeCeiling } from '../chain/gas.ts'
import { tagOf } from '../config/deployment.ts'
import { parseRecipient } from '../config/recipient.ts'
import type { Wrapping } from '../contracts/wrappers.ts'
import type { Quote } from '../service/relayer.ts'
import { chargesOf, feesOf } from './fees.ts'
import { checkOnward, forwarderFor, type Onward } from './forward.ts'
import { isSameTarget } from './forwarding-match.ts'
import type { CommitOperation, Operation, SpendOperation, SpendStep } from './journal.ts'
import { checkCommitPolicy } from './policy-check.ts'
import { checkRecipient } from './recipients.ts'
import { afterFee, freeNotes, MAX_SPENDS, selectNotes, totalValue } from './select.ts'
import { type Session, spendKeysOf, syncAccount, viewerOf } from './session.ts'
import { LINK, noteFor, outputCount, planStep, stepGasLimit } from './step.ts'

/** `amount` is what arrives. With a `quote`, that relayer sends it, and its fees come on top. */
export type SpendRequest = { token: Address; amount: bigint; quote?: Quote; onward?: Onward } & (
  | { kind: 'reveal' | 'pay'; to: string }
  | { kind: 'gift' }
)

export const newOperation = (token: Address, amount: bigint) => ({
  id: bytesToHex(randomBytes(12)).slice(2),
  token,
  amount,
  createdAt: Date.now(),
})

export function checkCommitAmount(amount: bigint) {
  if (amount <= 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
  if (amount >= VALUE_LIMIT)
    throw new GhostError('INVALID_AMOUNT', 'This is too large for one commit. Split it into several.')
}

/** Under a dead man's switch, `forHeir` commits to a new link that the account can open too. */
export async function planCommit(
  session: Session,
  token: Address,
  amount: bigint,
  { policy, forHeir }: { policy?: Policy; forHeir?: boolean } = {},
): Promise<CommitOperation> {
  checkCommitAmount(amount)
  const { network } = session.connection
  const rule = policy && (await checkCommitPolicy(session, policy, token))
  if (forHeir && rule?.kind !== 'switch')
    throw new GhostError('INVALID_POLICY', 'Money for an heir needs a dead man’s switch.')
  const holder = forHeir ? LINK : undefined
  const note = await noteFor(spendKeysOf(session), holder, amount, tagOf(network.deployment, { token, policy }))
  return { kind: 'commit', ...newOperation(token, amount), policy, steps: [{ note, holder }] }
}

export const planWrap = async (session: Session, wrap: Wrapping, amount: bigint): Promise<CommitOperation> => ({
  ...(await planCommit(session, wrap.token, amount)),
  wrap,
})

/**
 * One note of value 1 for each holder: a private address, `LINK`, or undefined for the account itself. `session` is on
 * the applications' or the passes' vault.
 */
export async function planLabelledCommit(
  session: Session,
  label: Label,
  holders: (string | undefined)[],
): Promise<CommitOperation> {
  if (holders.length === 0 || holders.length > MAX_SPENDS)
    throw new GhostError('INVALID_INPUT', `Name from 1 to ${MAX_SPENDS} holders at a time: each takes a transaction.`)
  const keys = spendKeysOf(session)
  const steps = await Promise.all(
    holders.map(async (holder) => ({ holder, note: await noteFor(keys, holder, 1n, labelTagOf(label)) })),
  )
  return {
    kind: 'commit',
    ...newOperation(label.authority, BigInt(holders.length)),
    label,
    steps: steps as CommitOperation['steps'],
  }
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

/** Like `destinationOf`, and also refuses a reveal to any token, wrapper or router that the chain lists. */
export async function checkedDestination(
  session: Session,
  view: AccountView,
  request: Parameters<typeof destinationOf>[1],
): Promise<string> {
  const to = destinationOf(session, request)
  return request.kind === 'reveal' ? checkRecipient(session, to, request.token, view) : to
}

/** The notes for which an abandoned proof, of an operation that `matches`, can still land. */
function notesWithLiveProof(
  notes: OwnedNote[],
  operations: Operation[],
  now: number,
  matches: (operation: SpendOperation) => boolean,
): OwnedNote[] {
  const steps = operations.flatMap((operation) =>
    operation.kind !== 'commit' && matches(operation) ? operation.steps : [],
  )
  return notes.filter(({ leaf }) =>
    steps.some(({ input, offered, deadline = 0n }) => input === leaf && offered && deadline >= now),
  )
}

const mustWait = (message: string) => new GhostError('NOTE_UNAVAILABLE', message, { retryable: true })

/** The notes that a spend would use, or the reason why there are none. */
export function chooseNotes(
  view: AccountView,
  operations: Operation[],
  { kind, token, amount, quote, onward }: Omit<SpendRequest, 'to'>,
  to = '',
): OwnedNote[] {
  const tooLittle = (message: string) => new GhostError('INSUFFICIENT_BALANCE', message)
  if (amount <= 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
  if (amount > (privateBalances(view).get(token) ?? 0n)) throw tooLittle('This is more than your private balance.')
  const free = freeNotes(view, operations, token)
  if (amount > totalValue(free))
    throw tooLittle('Part of your balance is held by an unfinished transfer. Finish it or give it up first.')

  const { fee, gasDropFee } = feesOf(quote, !!onward)
  const needed = amount + gasDropFee
  const net = afterFee(free, fee)
  if (needed > totalValue(net))
    throw tooLittle('This and the relayer’s fee are more than your private balance. Send less, or use Max.')

  const large = kind === 'gift' ? net.filter(({ value }) => value >= needed) : net
  // A relayer that kept an instruction could pair it with a new spend of its note, and pay the old recipient.
  const instructed = notesWithLiveProof(
    free,
    operations,
    view.time,
    (other) => !!onward && !!other.onward && !isSameTarget(other, { to, onward }),
  )
  const usable = large.filter(({ note }) => !instructed.includes(note))
  // Reusing the notes of an abandoned transfer to the same address lets only one of the two land.
  const inDoubt = notesWithLiveProof(free, operations, view.time, (other) => other.to === to)
  const first = usable.filter(({ note }) => inDoubt.includes(note))
  const chosen = selectNotes(usable, needed, first)
  // A second gift can be taken back; a second payment cannot.
  if (kind !== 'gift' && inDoubt.length > 0 && (first.length === 0 || !chosen) && selectNotes(large, needed))
    throw mustWait(
      'A transfer to this address that you gave up can still go through, for up to an hour. Wait, so that it is not paid twice.',
    )
  if (!chosen && selectNotes(large, needed))
    throw mustWait(
      'A transfer of this money that you gave up can still be sent to its old recipient, for up to an hour. Wait until it has expired, then try again.',
    )
  if (chosen) return chosen.map(({ note }) => note)
  throw tooLittle(
    kind === 'gift'
      ? 'A gift comes from a single note, and none of yours is this large. Make a smaller gift, or commit this amount first.'
      : `This would take more than ${MAX_SPENDS} transactions. Send it in parts.`,
  )
}

/** Fixes every input and output of a reveal, payment or gift. Nothing is stored or sent yet. */
export async function planSpend(session: Session, request: SpendRequest): Promise<SpendOperation> {
  const { kind, token, amount, quote, onward } = request
  if (onward && (kind !== 'reveal' || (quote && quote.gasDrop !== onward.coin)))
    throw new GhostError(
      'INVALID_INPUT',
      'Only a reveal can be sent on, and its quote’s gas drop must be the bridge’s fee.',
    )
  if (quote?.gasDrop && kind !== 'reveal') throw new GhostError('INVALID_INPUT', 'Only a reveal can have a gas drop.')
  const view = await syncAccount(session)
  const to = await checkedDestination(session, view, request)

  const notes = chooseNotes(view, await session.journal.list(), request, to)
  if (onward) await checkOnward(session.connection, onward, amount)
  const largest = notes.reduce((a, b) => (b.value > a.value ? b : a))
  const steps: SpendStep[] = []
  let missing = amount
  for (const note of notes) {
    const charges = chargesOf(quote, note === largest || !!onward)
    const most = note.value - charges.fee
    const value = most < missing ? most : missing
    const room = MAX_LEAVES - view.treeSize - steps.reduce((sum, step) => sum + outputCount(step), 0)
    const step = await planStep(session, { kind, to }, note, { value, ...charges }, room)
    steps.push(onward ? { ...step, forwarder: forwarderFor(session, note.nullifier) } : step)
    missing -= value
  }
  return { kind, ...newOperation(token, amount), to, steps, quote, onward }
}

/** The most that all of a plan's transactions can cost the submitting wallet, in the native coin. */
export async function networkFeeOf({ connection, scanner }: Session, operation: Operation): Promise<bigint> {
  const { treeSize } = await scanner.pool()
  if (operation.kind === 'commit')
    return feeCeiling(connection, BigInt(operation.steps.length) * commitGasCeiling(treeSize))
  return feeCeiling(
    connection,
    operation.steps.reduce((gas, step) => gas + stepGasLimit(treeSize, operation, step), 0n),
  )
}

export function privacyOf(
  { connection, scanner, keys }: Session,
  operation: Operation,
  submitter?: Address,
): Promise<PrivacyReport> {
  const tag = tagOf(connection.network.deployment, operation)
  if (operation.kind === 'commit')
    return scanner.privacy(viewerOf(keys), { tag, spends: [], committed: operation.steps[0].note.value })
  const spends = operation.steps.map(({ input, revealed }) => ({ leaf: input, revealed }))
  return scanner.privacy(viewerOf(keys), {
    tag,
    spends,
    submitter: operation.quote ? undefined : submitter,
    recipient: operation.kind === 'reveal' ? (operation.to as Address) : undefined,
  })
}
