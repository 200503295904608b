import type { Address } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Policy } from '../../protocol/tag.ts'
import { approvalState, approve, checkApprover, storeForApproval } from '../actions/approvals.ts'
import { approvalLink, parseApprovalLink } from '../actions/links.ts'
import { listTokens } from '../actions/token-list.ts'
import { chainTime } from '../chain/time.ts'
import { type ApprovalRequest, digestOf } from '../contracts/policies/approval-request.ts'
import { decodeRule } from '../contracts/policies/rules.ts'
import { throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { tidy } from '../core/text.ts'
import { chosenNote } from '../operations/chosen-note.ts'
import { unfinished } from '../operations/kinds/index.ts'
import { approvalRequestOf } from '../operations/rule-check.ts'
import type { Session } from '../operations/session.ts'
import { type Context, checkedWallet, runCancellable, type SendInTurn, withSyncedView, withWallet } from './context.ts'
import { findPolicyNote } from './policies.ts'
import { planRelease, releaseRequest } from './release.ts'
import { reviewOperation } from './transfers.ts'
import type { AccountApprovals, Approval, Approvals, CallOptions } from './types.ts'

async function describe(context: Context, request: ApprovalRequest, options?: CallOptions): Promise<Approval> {
  const { network, client } = context.connection
  const { amount, fee, recipient: to, relayer, deadline, outLeaves } = request
  const token = (await listTokens(context, options)).at(request.token)
  const { among, needed, approved, isEnough, isSpent } = await approvalState(context, request)
  const hasLapsed = deadline !== 0n && deadline < (await chainTime(client))
  return {
    link: approvalLink(context.site, network, request),
    status: isSpent ? 'revealed' : hasLapsed ? 'lapsed' : isEnough ? 'approved' : 'waiting',
    ...{ token, amount: amount - fee, to, fee, relayer },
    leavesRest: outLeaves.some(Boolean),
    ...(deadline !== 0n && { expiresAt: Number(deadline) }),
    digest: digestOf(network, request),
    ...{ witnesses: among, threshold: needed, approvedBy: approved },
  }
}

export function accountApprovals(context: Context, session: Session, sendInTurn: SendInTurn): AccountApprovals {
  const { chain, network } = context.connection

  const planRequest: AccountApprovals['planRequest'] = (asked, options) =>
    withSyncedView(session, options, async (view, tokens) => {
      const note = findPolicyNote(view, asked.note)
      if (decodeRule(network.deployment, note.policy as Policy).kind !== 'witnesses')
        throw new GhostError('INVALID_POLICY', 'This note’s policy has no witnesses, so reveal it without a request.')
      const { plan, review } = await reviewOperation(
        context,
        { session, token: tokens.at(note.token), request: releaseRequest(note, asked), walletLater: true },
        options,
      )
      const { operation, status } = review
      if (status.isDone) throw new GhostError('NOTE_UNAVAILABLE', 'This has been revealed already.')
      return {
        ...plan,
        send: (runOptions) =>
          withGhostErrors(chain.id, async () => {
            throwIfCancelled(runOptions?.signal)
            const request = await storeForApproval(session, operation)
            return { id: operation.id, ...(await describe(context, request, runOptions)) }
          }),
      }
    })

  const planFinish: AccountApprovals['planFinish'] = (asked, options) =>
    withSyncedView(session, options, async (view) => {
      const wallet = checkedWallet(asked.wallet)
      const stored = (await session.journal.list()).find(({ id }) => id === tidy(String(asked.id)).toLowerCase())
      if (stored?.kind !== 'release' || !stored.approval || stored.closed === 'stopped')
        throw new GhostError('INVALID_INPUT', 'This storage has no open request for approval with this id.')
      const { leaf, to, amount, isMax, idempotencyKey } = stored
      const request = { to, amount: isMax ? ('max' as const) : amount, idempotencyKey, wallet }
      return planRelease(context, { session, view, note: chosenNote(view, leaf) }, request, options)
    })

  return {
    planRequest,
    request: (request, options) => sendInTurn(() => planRequest(request, options), options),
    list: (options) =>
      withSyncedView(session, options, async (view) =>
        Promise.all(
          unfinished(await session.journal.list(), view).flatMap((operation) => {
            const request = approvalRequestOf(operation)
            return request ? describe(context, request, options).then((state) => ({ id: operation.id, ...state })) : []
          }),
        ),
      ),
    planFinish,
    finish: (request, options) => sendInTurn(() => planFinish(request, options), options),
  }
}

function checkApprovable({ witnesses, status }: Approval, wallet: Address) {
  checkApprover(witnesses, wallet)
  if (status === 'revealed')
    throw new GhostError('POLICY_REFUSED', 'This money has been revealed, so there is nothing left to approve.')
  if (status === 'lapsed') throw new GhostError('POLICY_REFUSED', 'This request has lapsed.')
}

export function approvals(context: Context): Approvals {
  const requestIn = (link: string) => parseApprovalLink(String(link), context.connection.network)

  const planApprove: Approvals['planApprove'] = (asked, options) =>
    runCancellable(context, options, async () => {
      const [request, { address }] = [requestIn(asked.link), checkedWallet(asked.wallet).account]
      const approval = await describe(context, request, options)
      if (!approval.approvedBy.includes(address)) checkApprovable(approval, address)
      return {
        ...approval,
        send: (runOptions) =>
          withWallet(context, asked, runOptions, async (wallet, reporting) => {
            await approve(context, wallet, request, reporting)
            return describe(context, request, runOptions)
          }),
      }
    })

  return {
    get: (link, options) => runCancellable(context, options, async () => describe(context, requestIn(link), options)),
    planApprove,
    approve: async (request, options) => (await planApprove(request, options)).send(options),
  }
}
