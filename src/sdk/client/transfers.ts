// The public form of the one path: plan, review, then send or resume.

import { encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import { PRIVACY_WARNINGS } from '../account/privacy.ts'
import type { PoolView } from '../account/view.ts'
import { giftLink, parseGiftLink } from '../actions/links.ts'
import { checkFee, quoteFor, withFigures } from '../actions/sending.ts'
import { listTokens, lookalikeWarnings, type TokenList } from '../actions/token-list.ts'
import { describeOperation, planTransfer, sendTransfer } from '../actions/transfers.ts'
import type { Deployment } from '../config/deployment.ts'
import { throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { maxCommit } from '../operations/commit-steps.ts'
import { giftNote } from '../operations/kinds/claim.ts'
import type { OperationRequest } from '../operations/kinds/index.ts'
import { isSpend, type Operation, quoteOf } from '../operations/operation.ts'
import { checkExactForKey, withArrival } from '../operations/plan.ts'
import { markReported } from '../operations/run.ts'
import { openLink, type Session, signerOf, syncAccount } from '../operations/session.ts'
import type { Status } from '../operations/status.ts'
import { type Context, checkedAmount, checkedWallet, runCancellable } from './context.ts'
import type { CallOptions, KnownToken, Plan, PlanRequest, Receipt, Sending, Transfer } from './types.ts'

export function transferOf(operation: Operation, status: Status, token: KnownToken, deployment: Deployment): Transfer {
  const { id, idempotencyKey = id, createdAt } = operation
  const { amount, delivered, fee } = status
  return {
    ...{
      id,
      idempotencyKey,
      kind: describeOperation(operation, deployment).category,
      token,
      amount,
      delivered,
      fee,
      createdAt,
    },
    ...(isSpend(operation) && operation.to && { to: operation.to }),
    ...(operation.kind === 'pay' && operation.reference && { reference: operation.reference }),
  }
}

interface PublicRequest extends Sending {
  /** The vault and the account that the operation is on. */
  session: Session
  request: OperationRequest
  /** What its amounts are shown in. */
  token: KnownToken
  gasDrop?: bigint
  /** Until this has ended, the transfer counts as interrupted. */
  afterwards?(receipt: Receipt): Promise<void>
}

/** Plans any kind of operation, and gives it the public form. */
export async function publicPlan(context: Context, asked: PublicRequest, options: CallOptions = {}): Promise<Plan> {
  const { session, request, token, relayer, afterwards } = asked
  const { connection } = session
  const { deployment } = connection.network
  const wallet = asked.wallet && checkedWallet(asked.wallet)
  const sender = { byWallet: !!wallet, relayer, gasDrop: checkedAmount(asked.gasDrop ?? 0n, 'gas drop') }
  const maxFee = asked.maxFee === undefined ? undefined : checkedAmount(asked.maxFee, 'highest fee')
  const lead = 'payer' in request ? `${request.payer} holds` : undefined
  const explain = (error: unknown) => Promise.reject(withFigures(error, token, lead))

  const { operation, status, resumed, privacy } = await planTransfer(session, request, {
    ...options,
    submitter: wallet?.account.address,
    quoteFor: (planned) => quoteFor(connection, sender, planned, options.signal),
  }).catch(explain)
  const feeLimit = await Promise.resolve()
    .then(() => (status.isDone ? undefined : checkFee(status, token, maxFee)))
    .catch((error) => explain(resumed ? withArrival(error, operation, status) : error))

  async function send(runOptions: CallOptions = {}): Promise<Receipt> {
    throwIfCancelled(runOptions.signal)
    const unreported = { ...operation, unreportedSince: Date.now() }
    const sent = await sendTransfer(session, unreported, wallet && (() => wallet), { ...runOptions, maxFee: feeLimit })
    const { deliveries, transactions } = sent.status
    const gift = sent.view.activity.find(({ gift, spent }) => gift && spent === deliveries[0]?.leaf)?.gift
    const receipt = {
      ...transferOf(sent.operation, sent.status, token, deployment),
      ...{ resumed, transactions },
      ...(gift && { link: giftLink(context.site, connection.network, gift.entropy) }),
    }
    try {
      await afterwards?.(receipt)
      // Last of all, since from here on an equal request without a key pays again.
      await markReported(session, operation)
    } catch (error) {
      throw withArrival(error, sent.operation, sent.status)
    }
    return receipt
  }

  return {
    ...transferOf(operation, status, token, deployment),
    resumed,
    gasDrop: operation.kind === 'forward' ? 0n : status.gasDrop,
    steps: status.isDone ? 0 : status.steps.filter((step) => step === 'open').length,
    relayer: quoteOf(operation)?.url,
    becomesPublic: describeOperation(operation, deployment).becomesPublic,
    warnings: [
      ...lookalikeWarnings(token),
      ...(privacy?.warnings ?? []).map((warning) => PRIVACY_WARNINGS[warning].join(' ')),
    ],
    send: (runOptions) => withGhostErrors(connection.chain.id, () => send(runOptions).catch(explain)),
  }
}

export const checkedSpendAmount = (amount: bigint | 'max') => (amount === 'max' ? amount : checkedAmount(amount))

async function operationRequest(
  { connection }: Context,
  request: Exclude<PlanRequest, { kind: 'claim' }>,
  tokens: TokenList,
  { treeSize }: PoolView,
) {
  const token = tokens.find(request.token)
  const common = { token: token.address, idempotencyKey: request.idempotencyKey }
  if (request.kind !== 'pay' && 'reference' in request && request.reference !== undefined)
    throw new GhostError('INVALID_INPUT', 'Only a private payment can carry a reference.')
  if (request.kind === 'commit') {
    const payer = checkedWallet(request.wallet).account.address
    checkExactForKey(request)
    const amount =
      request.amount === 'max'
        ? await maxCommit(connection, token.address, payer, treeSize)
        : checkedAmount(request.amount)
    return { token, request: { kind: 'commit', ...common, amount, payer } satisfies OperationRequest }
  }
  return { token, request: { ...request, ...common, amount: checkedSpendAmount(request.amount) } }
}

/** Plans a commit, reveal, payment, gift or claim. */
export function planBasicTransfer(context: Context, owner: Session, request: PlanRequest, options: CallOptions = {}) {
  return runCancellable(context, options, async () => {
    signerOf(owner)
    if (!['commit', 'reveal', 'pay', 'gift', 'claim'].includes(request?.kind))
      throw new GhostError('INVALID_INPUT', 'A transfer’s kind is commit, reveal, pay, gift or claim.')
    const session =
      request.kind === 'claim'
        ? await openLink(context, parseGiftLink(String(request.link), context.connection.network))
        : owner
    const view = await syncAccount(session, options)
    const tokens = await listTokens(context, options, view)
    const asked =
      request.kind === 'claim'
        ? {
            token: tokens.at(giftNote(view).token),
            request: { kind: 'claim' as const, to: encodePrivateAddress(owner.keys) },
          }
        : await operationRequest(context, request, tokens, view)
    return publicPlan(context, { ...request, session, ...asked }, options)
  })
}
