// The reveal of one note under a policy, for its holder, an heir or a switch's owner.
import { GhostError } from '../../protocol/error.ts'
import type { Policy } from '../../protocol/tag.ts'
import type { OwnedNote } from '../account/notes.ts'
import type { AccountView } from '../account/view.ts'
import { approvalState, approve, storeForApproval } from '../actions/approvals.ts'
import { listTokens } from '../actions/token-list.ts'
import { chainTime } from '../chain/time.ts'
import { opensAt } from '../contracts/policies/judge.ts'
import { decodeRule } from '../contracts/policies/rules.ts'
import { throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { chosenNote } from '../operations/chosen-note.ts'
import type { SpendStep } from '../operations/operation.ts'
import { findOperation } from '../operations/plan.ts'
import { approvalRequestOf, checkRule } from '../operations/rule-check.ts'
import type { Session } from '../operations/session.ts'
import { type Context, checkedWallet } from './context.ts'
import { checkedSpendAmount, reviewOperation } from './transfers.ts'
import type { CallOptions, LinkRevealRequest, NoteRevealRequest, Plan } from './types.ts'

type Reveal = Omit<NoteRevealRequest, 'note'>

export const releaseRequest = ({ leaf }: OwnedNote, { amount, to, idempotencyKey }: Reveal) =>
  ({ kind: 'release', leaf, amount: checkedSpendAmount(amount), to: String(to ?? ''), idempotencyKey }) as const

/** The owner of the switch that the note is under, while that switch is shut. */
export async function shutBy({ connection }: Session, { checkIns }: AccountView, note: OwnedNote) {
  const rule = decodeRule(connection.network.deployment, note.policy as Policy)
  const isShut = rule.kind === 'switch' && (await chainTime(connection.client)) < opensAt(rule, checkIns[rule.owner])
  return isShut ? rule.owner : undefined
}

/** If the wallet owns the note's switch and that is shut, sending approves the reveal first. */
export async function planRelease(
  context: Context,
  { session, view, note }: { session: Session; view: AccountView; note: OwnedNote },
  asked: LinkRevealRequest & Reveal,
  options: CallOptions = {},
): Promise<Plan> {
  const wallet = asked.wallet && checkedWallet(asked.wallet)
  const asOwner = !!wallet && wallet.account.address === (await shutBy(session, view, note))
  const token = (await listTokens(context, options, view)).at(note.token)
  const request = { ...releaseRequest(note, asked), asOwner }
  const { plan, review } = await reviewOperation(context, { ...asked, session, token, request }, options)
  const { operation } = review
  const approval = approvalRequestOf(operation)
  if (review.status.isDone || !approval || operation.kind !== 'release') return plan
  if (!wallet || !asOwner) {
    await checkRule(session, operation, operation.steps[0] as SpendStep, chosenNote(review.view, note.leaf))
    return plan
  }
  return {
    ...plan,
    steps: plan.steps + ((await approvalState(session, approval)).isEnough ? 0 : 1),
    async send(runOptions = {}) {
      await withGhostErrors(context.connection.chain.id, async () => {
        throwIfCancelled(runOptions.signal)
        const stored = await storeForApproval(session, operation)
        runOptions.onProgress?.({ stage: 'approving' })
        await approve(session, wallet, stored, runOptions)
      })
      return plan.send(runOptions)
    },
  }
}

/** The note that funded a link, and then each rest that a partial reveal left. */
export function linkNotes({ notes }: AccountView): OwnedNote[] {
  const line = notes.slice(0, 1)
  for (const note of notes) if (note.parents[0] === line.at(-1)?.leaf && note.value > 0n) line.push(note)
  return line
}

/**
 * The note of an inheritance that a request is for. If an interrupted reveal has landed, its repetition is for the spent
 * note. Taking the rest instead would pay twice.
 */
export async function inheritedNote(session: Session, view: AccountView, asked: Reveal): Promise<OwnedNote> {
  const line = linkNotes(view)
  const latest = line.pop()
  if (!latest)
    throw new GhostError('NOTE_UNAVAILABLE', 'There is nothing behind this link. A reorg may have undone it.')
  // With a key, the chain says what has arrived, whichever note is named.
  if (asked.idempotencyKey !== undefined) return latest
  const operations = await session.journal.list()
  for (const spent of line) {
    const { isContinued, status } = await findOperation(session, view, operations, releaseRequest(spent, asked))
    if (isContinued && status.isDone) return spent
  }
  return latest
}
