// The public form of the one path: plan, review, then send or resume.

import { encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import { privacyLines } from '../account/privacy-report.ts'
import type { PoolView } from '../account/view.ts'
import { availableOf } from '../actions/available.ts'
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
import { isMerge, isSpend, type Operation, quoteOf } from '../operations/operation.ts'
import { checkExactForKey, type Planned, withArrival } from '../operations/plan.ts'
import { markReported } from '../operations/run.ts'
import { openLink, type Session, signerOf, syncAccount } from '../operations/session.ts'
import type { Status } from '../operations/status.ts'
import { sourcesOf } from '../operations/steps.ts'
import { type Context, checkedAmount, checkedWallet, runCancellable } from './context.ts'
import { subjectOf, unitOf } from './subjects.ts'
import type {
  CallOptions,
  CommitRequest,
  KnownToken,
  OrMax,
  Plan,
  PlanRequest,
  Receipt,
  Sending,
  Transfer,
} from './types.ts'

export function transferOf(operation: Operation, status: Status, token: KnownToken, deployment: Deployment): Transfer {
  const { id, idempotencyKey = id, createdAt } = operation
  const { amount, delivered, fee } = status
  return {
    ...{
      id,
      idempotencyKey,
      kind: describeOperation(operation, deployment).category,
      token: 'label' in operation ? unitOf(deployment, operation.label) : token,
      amount,
      delivered,
      fee,
      createdAt,
    },
    ...subjectOf(deployment, operation),
    ...(isSpend(operation) && operation.to && { to: operation.to }),
    ...(operation.kind === 'pay' && operation.reference && { reference: operation.reference }),
    ...(operation.kind === 'merge' && { merge: { notes: sourcesOf(operation.steps).length } }),
  }
}

interface PublicRequest extends Sending {
  /** The vault and the account that the operation is on. */
  session: Session
  request: OperationRequest
  /** What its amounts are shown in. */
  token: KnownToken
  gasDrop?: bigint
  /** Plans for a wallet that is not known yet. */
  walletLater?: boolean
  /** Until this has ended, the transfer counts as interrupted. */
  afterwards?(receipt: Receipt): Promise<void>
}

/** The secret links that a finished operation has made. */
function linksOf({ site }: Context, { connection }: Session, { operation, status, view }: Omit<Planned, 'resumed'>) {
  const leaves = status.deliveries.map(({ leaf }) => leaf)
  const made = isSpend(operation)
    ? view.activity.find(({ gift, spent }) => gift && spent === leaves[0])?.gift
    : leaves.map((leaf) => view.issuedNotes.find((note) => note.leaf === leaf)?.link)
  const links = [made].flat().flatMap((one) => (one ? giftLink(site, connection.network, one.entropy) : []))
  if (links.length === 0) return {}
  return operation.kind === 'issue' ? { links } : { link: links[0] }
}

/** A plan's merges, and the dust that it leaves if it takes everything else. */
function notesFacts({ operation, status, view }: Planned): Pick<Plan, 'merges' | 'dust'> {
  if (!isSpend(operation) || status.isDone) return {}
  const merges = operation.steps.filter((step, at) => isMerge(step) && status.steps[at] === 'open').length
  const { dust } = availableOf({ view, operations: [] }, operation.token, operation.quote, {
    isForwarded: operation.kind === 'forward',
  })
  const takesAll = operation.isMax && !('leaf' in operation)
  return { ...(merges > 0 && { merges }), ...(takesAll && dust.notes > 0 && { dust }) }
}

/** Plans any kind of operation, and gives it the public form. */
export const publicPlan = async (context: Context, asked: PublicRequest, options?: CallOptions): Promise<Plan> =>
  (await reviewOperation(context, asked, options)).plan

/** `publicPlan`, with the operation behind the plan. */
export async function reviewOperation(context: Context, asked: PublicRequest, options: CallOptions = {}) {
  const { session, request, token, relayer, afterwards } = asked
  const { connection } = session
  const { deployment } = connection.network
  const wallet = asked.wallet && checkedWallet(asked.wallet)
  const sender = {
    byWallet: !!wallet || !!asked.walletLater,
    relayer,
    gasDrop: checkedAmount(asked.gasDrop ?? 0n, 'gas drop'),
  }
  const maxFee = asked.maxFee === undefined ? undefined : checkedAmount(asked.maxFee, 'highest fee')
  const lead = 'payer' in request ? `${request.payer} holds` : undefined
  const explain = (error: unknown) => Promise.reject(withFigures(error, token, lead))

  const review = await planTransfer(session, request, {
    ...options,
    submitter: wallet?.account.address,
    quoteFor: (planned) => quoteFor(connection, sender, planned, options.signal),
  }).catch(explain)
  const { operation, status, resumed, privacy } = review
  const feeLimit = await Promise.resolve()
    .then(() => (status.isDone ? undefined : checkFee(status, token, maxFee)))
    .catch((error) => explain(resumed ? withArrival(error, operation, status) : error))

  async function send(runOptions: CallOptions = {}): Promise<Receipt> {
    throwIfCancelled(runOptions.signal)
    const unreported = { ...operation, unreportedSince: Date.now() }
    const sent = await sendTransfer(session, unreported, wallet && (() => wallet), { ...runOptions, maxFee: feeLimit })
    const { transactions } = sent.status
    const receipt = {
      ...transferOf(sent.operation, sent.status, token, deployment),
      ...{ resumed, transactions },
      ...linksOf(context, session, sent),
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

  const plan: Plan = {
    ...transferOf(operation, status, token, deployment),
    resumed,
    gasDrop: operation.kind === 'forward' ? 0n : status.gasDrop,
    steps: status.isDone ? 0 : status.steps.filter((step) => step === 'open').length,
    ...notesFacts(review),
    relayer: quoteOf(operation)?.url,
    becomesPublic: describeOperation(operation, deployment).becomesPublic,
    warnings: [...lookalikeWarnings(token), ...(privacy ? privacyLines(privacy, token) : [])],
    // The meter is about amounts of money.
    ...(privacy && connection.network.kind === 'tokens' && { privacy }),
    send: (runOptions) => withGhostErrors(connection.chain.id, () => send(runOptions).catch(explain)),
  }
  return { plan, review }
}

export const checkedSpendAmount = (amount: bigint | 'max') => (amount === 'max' ? amount : checkedAmount(amount))

/** The operation that a commit asks for, with `'max'` worked out from the wallet's balance. */
export async function commitRequest(
  { connection }: Context,
  asked: OrMax<CommitRequest>,
  tokens: TokenList,
  { treeSize }: PoolView,
) {
  const token = tokens.find(asked.token)
  const payer = checkedWallet(asked.wallet).account.address
  checkExactForKey(asked)
  const amount =
    asked.amount === 'max' ? await maxCommit(connection, token.address, payer, treeSize) : checkedAmount(asked.amount)
  return {
    token,
    request: { kind: 'commit' as const, token: token.address, amount, payer, idempotencyKey: asked.idempotencyKey },
  }
}

function operationRequest(
  context: Context,
  request: Exclude<PlanRequest, { kind: 'claim' }>,
  tokens: TokenList,
  view: PoolView,
) {
  const token = tokens.find(request.token)
  if (request.kind !== 'pay' && 'reference' in request && request.reference !== undefined)
    throw new GhostError('INVALID_INPUT', 'Only a private payment can carry a reference.')
  // Ignoring it would commit money that its owner believes to be locked.
  if ('policy' in request && request.policy !== undefined)
    throw new GhostError('INVALID_INPUT', 'This call takes no policy. Use `policies.commit`.')
  if (request.kind === 'commit') return commitRequest(context, request, tokens, view)
  if (request.kind === 'merge') return { token, request: { kind: 'merge' as const, token: token.address } }
  return { token, request: { ...request, token: token.address, amount: checkedSpendAmount(request.amount) } }
}

/** Plans a commit, reveal, payment, gift, claim or merge. */
export function planBasicTransfer(context: Context, owner: Session, request: PlanRequest, options: CallOptions = {}) {
  return runCancellable(context, options, async () => {
    signerOf(owner)
    if (!['commit', 'reveal', 'pay', 'gift', 'claim', 'merge'].includes(request?.kind))
      throw new GhostError('INVALID_INPUT', 'A transfer’s kind is commit, reveal, pay, gift, claim or merge.')
    const session =
      request.kind === 'claim'
        ? await openLink(context, parseGiftLink(String(request.link), context.connection.network))
        : owner
    const view = await syncAccount(session, options)
    // A commit can be a token's first note, and a view may still lack such a token.
    const tokens = await listTokens(context, options, request.kind === 'commit' ? undefined : view)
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
