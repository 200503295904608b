// The one path of every transfer: plan, review, then send or resume. The app, the CLI, the hooks and batches all use it.
import type { Address } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { PrivacyReport } from '../account/privacy-report.ts'
import { commitCeiling, EXTRA_BYTES, feeCeiling, readChainCosts, SPEND_BYTES } from '../chain/gas.ts'
import type { Wallet } from '../chain/wallet.ts'
import { type Deployment, tagOf } from '../config/deployment.ts'
import { kindOf, type OperationRequest, statusOf } from '../operations/kinds/index.ts'
import { isMerge, isSpend, type Operation, quoteOf } from '../operations/operation.ts'
import { type Planned, type PlanOptions, planOperation, planRest, withArrival } from '../operations/plan.ts'
import type { RunOptions } from '../operations/progress.ts'
import { runOperation } from '../operations/run.ts'
import { type Session, syncAccount, syncForSending, viewerOf } from '../operations/session.ts'
import { stepLimits } from '../operations/spend.ts'
import type { Quote } from '../service/relayer.ts'

/** What a user is shown before they confirm. */
export interface Review extends Planned {
  /** Undefined if nothing is left to send, or nothing of it could be linked. */
  privacy?: PrivacyReport
}

/** What the number of notes adds to what becomes public. */
function notesText(operation: Operation, isReveal: boolean) {
  if (!isSpend(operation)) return ''
  if (operation.steps.some(({ inputs }) => inputs.length > 1))
    return ' Each transaction shows how many notes it spends.'
  if (operation.steps.length < 2) return ''
  return isReveal
    ? ' Each note is spent on its own, so its exact amount shows, and whoever paid you that note can find the recipient.'
    : ' Each note is spent on its own, so the timing shows how many there are.'
}

export function describeOperation(operation: Operation, deployment: Deployment) {
  const description = kindOf(operation).describe(operation, deployment)
  const becomesPublic = description.becomesPublic + notesText(operation, description.category === 'reveal')
  return { ...description, becomesPublic }
}

const openSteps = <T>(steps: T[], { status }: Planned) => steps.filter((_, at) => status.steps[at] === 'open')

function privacyOf({ connection, scanner, keys }: Session, planned: Planned, submitter?: Address) {
  const { operation, resumed } = planned
  const { deployment } = connection.network
  const about = {
    tag: tagOf(deployment, operation),
    submitter: quoteOf(operation) ? undefined : submitter,
    isAmountFixed: resumed || 'label' in operation || operation.kind === 'claim',
  }
  if (!isSpend(operation))
    return scanner.privacy(viewerOf(keys), { ...about, spends: [], committed: operation.steps[0]?.note.value })
  return scanner.privacy(viewerOf(keys), {
    ...about,
    spends: openSteps(operation.steps, planned).map(({ inputs, revealed, fee }) => ({ inputs, revealed, fee })),
    recipient: describeOperation(operation, deployment).category === 'reveal' ? (operation.to as Address) : undefined,
  })
}

/** Plans a request, or the rest of the transfer that it repeats. `submitter` is the wallet, if one sends it. */
export async function planTransfer(
  session: Session,
  request: OperationRequest,
  { submitter, ...options }: PlanOptions & { submitter?: Address } = {},
): Promise<Review> {
  const planned = await planOperation(session, request, options)
  // A relayed merge shows no amount and no address.
  const showsNothing = planned.operation.kind === 'merge' && !!planned.operation.quote
  return planned.status.isDone || showsNothing
    ? planned
    : { ...planned, privacy: await privacyOf(session, planned, submitter) }
}

/** Plans the rest of a stored operation, for the relayer in `quote` or for a wallet. */
export async function planResumption(session: Session, stored: Operation, quote: Quote | undefined): Promise<Planned> {
  const view = await syncForSending(session)
  const operation = await planRest(session, view, stored, quote).catch((error) =>
    Promise.reject(withArrival(error, stored, statusOf(stored, view))),
  )
  return { operation, status: statusOf(operation, view), view, resumed: true }
}

/** The most that the remaining transactions can cost the wallet that sends them, in the native coin. */
export async function networkFeeOf({ connection }: Session, planned: Planned): Promise<bigint> {
  const { operation, view } = planned
  const costs = await readChainCosts(connection.client)
  if (!isSpend(operation)) {
    const hasExtras = 'label' in operation || ('policy' in operation && !!operation.policy)
    const commits = openSteps(operation.steps, planned).map(() => commitCeiling(costs, view.treeSize, hasExtras))
    return feeCeiling(connection.client, costs, commits)
  }
  const limitOf = await stepLimits(connection, view)
  const spends = openSteps(operation.steps, planned).map((step) => {
    const extraGas = isMerge(step) ? undefined : kindOf(operation).extraGas
    return limitOf(step, SPEND_BYTES + (extraGas ? EXTRA_BYTES : 0), extraGas)
  })
  return feeCeiling(connection.client, costs, spends)
}

/**
 * Sends a reviewed operation, and returns it as it landed. `getWallet` is asked only if a wallet has something to send.
 * After any failure it is safe to call again.
 */
export async function sendTransfer(
  session: Session,
  planned: Operation,
  getWallet: (() => Promise<Wallet> | Wallet) | undefined,
  options: RunOptions = {},
): Promise<Omit<Planned, 'resumed'>> {
  const needsWallet =
    !quoteOf(planned) && !statusOf(planned, await syncAccount(session, { signal: options.signal })).isDone
  if (needsWallet && !getWallet) throw new GhostError('WALLET_DISCONNECTED', 'This transfer needs a wallet.')
  const sender = quoteOf(planned) ? 'relayer' : needsWallet ? await getWallet?.() : undefined
  const operation = await runOperation(session, planned, sender, options)
  const view = await syncAccount(session, { onBeat: true })
  const status = statusOf(operation, view)
  if (status.isDone) return { operation, status, view }
  const undone = new GhostError('TRANSACTION_DROPPED', 'A reorg undid this transfer. Send it again.', {
    retryable: true,
  })
  throw withArrival(undone, operation, status)
}

/** Waits for what a wallet or relayer already has, and sends nothing. */
export const followTransfer = (session: Session, stored: Operation, options?: RunOptions) =>
  runOperation(session, stored, undefined, options)
