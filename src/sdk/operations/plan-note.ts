// Plans that reveal one chosen note: one under a policy, or an application's.
import { GhostError } from '../../protocol/error.ts'
import { NO_OUTPUT } from '../../protocol/spend.ts'
import { MAX_LEAVES } from '../../protocol/tree.ts'
import type { OwnedNote } from '../account/view.ts'
import { chainTime } from '../chain/time.ts'
import { decodeRule } from '../contracts/policies/rules.ts'
import { DAY } from '../core/time.ts'
import type { Quote } from '../service/relayer.ts'
import { chargesOf } from './fees.ts'
import type { SpendOperation } from './journal.ts'
import { checkedDestination, newOperation } from './plan.ts'
import { checkRule, needsWallet } from './ruled.ts'
import { type Session, spendKeysOf, syncAccount } from './session.ts'
import { heldLeaves } from './status.ts'
import { planStep } from './step.ts'

/** How long approvals can be gathered and used. */
export const APPROVAL_DAYS = 30

export interface NoteRequest {
  leaf: bigint
  to: string
  /** What arrives. Without it, all of the note, less any fee. */
  amount?: bigint
  quote?: Quote
  /** Under a dead man's switch: with the owner's approval, instead of waiting for it to open. */
  asOwner?: boolean
}

async function freeNote(session: Session, notes: OwnedNote[], leaf: bigint): Promise<OwnedNote> {
  const note = notes.find((other) => other.leaf === leaf && !other.spend)
  if (!note) throw new GhostError('NOTE_UNAVAILABLE', 'This has been revealed already.')
  if (heldLeaves(await session.journal.list()).has(leaf))
    throw new GhostError('NOTE_UNAVAILABLE', 'An unfinished reveal holds this. Finish it, or give it up.')
  return note
}

/** Fixes the reveal of one note. What is left of it stays under its policy. Nothing is stored or sent yet. */
export async function planNoteReveal(session: Session, request: NoteRequest): Promise<SpendOperation> {
  spendKeysOf(session)
  const { quote } = request
  const view = await syncAccount(session)
  const note = await freeNote(session, view.notes, request.leaf)
  const { token, policy, label, leaf, nullifier } = note
  const to = await checkedDestination(session, view, { kind: 'reveal', token, to: request.to })
  if (label) {
    if (quote)
      throw new GhostError('INVALID_INPUT', 'This holds no money to pay a relayer with. Send it from a wallet.')
    const step = { input: leaf, revealed: 1n, outputs: [NO_OUTPUT, NO_OUTPUT] as const }
    return { kind: 'reveal', ...newOperation(token, 1n), to, label, steps: [step] }
  }

  const { client, network } = session.connection
  const rule = policy && decodeRule(network.deployment, policy)
  const takesApproval = rule?.kind === 'witnesses' || (rule?.kind === 'switch' && request.asOwner)
  if (takesApproval && quote) throw needsWallet()
  const charges = chargesOf(quote, true)
  const amount = request.amount ?? note.value - charges.fee
  if (amount <= 0n || amount + charges.fee > note.value) {
    const what = charges.fee > 0n ? 'This and the relayer’s fee are' : 'This is'
    throw new GhostError('INSUFFICIENT_BALANCE', `${what} more than is held under this rule.`)
  }
  const step = await planStep(
    session,
    { kind: 'reveal', to },
    note,
    { value: amount, ...charges },
    MAX_LEAVES - view.treeSize,
  )
  const operation = { kind: 'reveal' as const, ...newOperation(token, amount), to, policy, quote, steps: [step] }
  if (!takesApproval) {
    await checkRule(session, operation, step, note)
    return operation
  }
  const deadline = BigInt((Math.ceil((await chainTime(client)) / DAY) + APPROVAL_DAYS) * DAY)
  return { ...operation, approval: { deadline, nullifier } }
}
