import type { Address, Hex } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { PRIVACY_WARNINGS } from '../account/privacy.ts'
import type { AccountView } from '../account/view.ts'
import { giftLink, parseGiftLink } from '../actions/links.ts'
import { listTokens } from '../actions/token-list.ts'
import { publicBalance } from '../contracts/tokens.ts'
import { formatAmount } from '../core/amount.ts'
import { throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { DAY } from '../core/time.ts'
import { giftNote, openGift, planClaim } from '../operations/claim.ts'
import { checkCommit } from '../operations/commit.ts'
import { costOf, feesOf, HIGH_FEE_PERCENT, isHighFee } from '../operations/fees.ts'
import type { Onward } from '../operations/forward.ts'
import type { Operation, SpendOperation } from '../operations/journal.ts'
import { destinationOf, planCommit, planSpend, privacyOf } from '../operations/plan.ts'
import { reprice } from '../operations/reprice.ts'
import { changeSender, markAwaited, runOperation, stopOperation } from '../operations/run.ts'
import { freeNotes, maxAmount } from '../operations/select.ts'
import { type Session, spendKeysOf, syncAccount } from '../operations/session.ts'
import { isDead, isDone, stepStatuses } from '../operations/status.ts'
import { openRelayer, parseRelayerUrl, type Quote } from '../service/relayer.ts'
import { type Context, checkedAmount, checkedWallet, reading } from './context.ts'
import type { CallOptions, KnownToken, Plan, Receipt, Sending, Transfer, TransferRequest } from './types.ts'

/** The operations that this process is sending. An equal request beside one of them is a second transfer. */
const sending = new Set<string>()

export function describeTransfer(operation: Operation, token: KnownToken, view: AccountView): Transfer {
  const { id, kind, createdAt } = operation
  if (kind === 'commit') return { id, kind, token, amount: operation.amount, fee: 0n, createdAt }
  const { arrives, fee } = costOf(operation, view)
  return { id, kind, token, amount: arrives, ...(operation.to && { to: operation.to }), fee, createdAt }
}

/** The transactions in which an operation landed. */
export function transactionsOf(operation: Operation, { notes, activity }: AccountView): Hex[] {
  const found =
    operation.kind === 'commit'
      ? operation.steps.map(({ note }) => activity.find(({ id }) => id === `commit-${note.leaf}`))
      : operation.steps.map(({ input }) => notes.find(({ leaf }) => leaf === input)?.spend)
  return found.flatMap((event) => event?.transaction ?? [])
}

/** Undefined where a wallet sends. */
export async function quoteFor(
  { connection: { network } }: Session,
  { wallet, relayer, gasDrop = 0n }: Omit<Sending, 'maxFee'> & { gasDrop?: bigint },
  { address }: KnownToken,
  signal?: AbortSignal,
  onward?: Onward,
): Promise<Quote | undefined> {
  if (wallet && (relayer || gasDrop))
    throw new GhostError('INVALID_INPUT', 'A wallet sends this, so it can have neither a relayer nor a gas drop.')
  if (wallet) return undefined
  if (!relayer && !network.deployment.relayerConfig?.baseUrl)
    throw new GhostError('CONFIG_INVALID', 'This deployment names no relayer. Name one, or send from a wallet.')
  const service = openRelayer(network, relayer ? parseRelayerUrl(relayer) : undefined)
  return service.quote(address, onward?.coin ?? checkedAmount(gasDrop, 'gas drop'), signal, !!onward)
}

export function checkFee(
  { fee, amount, token }: Pick<Transfer, 'fee' | 'amount' | 'token'>,
  maxFee: bigint | undefined,
  hasGasDrop = false,
) {
  if (maxFee === undefined ? !isHighFee(fee, amount) : fee <= checkedAmount(maxFee, 'highest fee')) return
  const limit =
    maxFee === undefined
      ? `${HIGH_FEE_PERCENT}% of what arrives. To pay it, set a highest fee`
      : 'the highest fee that you set'
  throw new GhostError(
    'FEE_TOO_HIGH',
    `The relayer asks ${formatAmount(fee, token.decimals)} ${token.symbol}${hasGasDrop ? ' with the gas drop' : ''}, which is more than ${limit}.`,
  )
}

/** What makes two requests the same transfer. Who sends a spend does not. */
const requestKey = (
  asked: Pick<Operation, 'kind' | 'token' | 'amount'> & Partial<Pick<SpendOperation, 'to' | 'onward'>>,
  payer?: Address,
) =>
  [
    asked.kind,
    asked.token,
    asked.amount,
    asked.to,
    asked.onward?.via,
    asked.onward?.domain,
    payer?.toLowerCase(),
  ].join()

/**
 * The interrupted operation that is what is now asked for, and those that were but have lost their notes. One that has
 * landed counts for a day only: by then an equal request is likelier the next payment than a retry.
 */
async function findTwins(session: Session, view: AccountView, request: string) {
  const twins = (await session.journal.list()).filter(
    (stored) =>
      stored.awaited?.request === request &&
      stored.closed !== 'stopped' &&
      !sending.has(stored.id) &&
      (!isDone(stored, view) || Date.now() - stored.awaited.since < 1000 * DAY),
  )
  const lost = twins.filter(
    (twin) => twin.kind !== 'commit' && stepStatuses(twin, view).includes('unavailable') && isDead(twin, view),
  )
  return { twin: twins.find((twin) => !lost.includes(twin)), lost }
}

/** The app shows these figures beside its field, and a program has only the error. */
const sayingHowMuch = (token: KnownToken, lead: string, figure: () => Promise<bigint>) => async (error: unknown) => {
  if (!(error instanceof GhostError) || error.code !== 'INSUFFICIENT_BALANCE') throw error
  const amount = `${formatAmount(await figure(), token.decimals)} ${token.symbol}`
  throw new GhostError(error.code, `${error.message.replace(', or use Max', '')} ${lead} ${amount}.`, error)
}

async function planOperation(
  context: Context,
  owner: Session,
  request: TransferRequest,
  options: CallOptions,
  onward?: Onward,
) {
  const session =
    request.kind === 'claim'
      ? await openGift(context, parseGiftLink(String(request.link), context.connection.network))
      : owner
  const view = await syncAccount(session, options)
  const tokens = await listTokens(context, options, view)
  const token = request.kind === 'claim' ? tokens.at(giftNote(view).token) : tokens.find(request.token)
  const planned = (operation: Operation, resumed: boolean, lost: Operation[] = []) => ({
    session,
    view,
    token,
    operation,
    resumed,
    lost,
  })

  if (request.kind === 'commit') {
    const [amount, { account }] = [checkedAmount(request.amount), checkedWallet(request.wallet)]
    const { twin } = await findTwins(
      session,
      view,
      requestKey({ kind: 'commit', token: token.address, amount }, account.address),
    )
    if (twin) return planned(twin, true)
    const operation = await planCommit(session, token.address, amount)
    await checkCommit(session.connection, token.address, account.address, amount).catch(
      sayingHowMuch(token, `${account.address} holds`, () =>
        publicBalance(session.connection, token.address, account.address),
      ),
    )
    return planned(operation, false)
  }

  const quote = () => quoteFor(session, request, token, options.signal, onward)
  const resume = async (stored: SpendOperation) =>
    planned(isDone(stored, view) ? stored : await reprice(session, stored, await quote()), true)
  if (request.kind === 'claim') {
    const operation = await planClaim(session, owner.keys, giftNote(view).spend ? undefined : await quote())
    return (await session.journal.list()).some(({ id }) => id === operation.id)
      ? resume(operation)
      : planned(operation, false)
  }
  const named = { ...request, token: token.address }
  const asked = {
    kind: request.kind,
    token: token.address,
    amount: checkedAmount(request.amount),
    to: destinationOf(session, named),
    onward,
  }
  const { twin, lost } = await findTwins(session, view, requestKey(asked))
  if (!twin) {
    const quoted = await quote()
    const most = async () =>
      maxAmount(
        freeNotes(view, await session.journal.list(), token.address),
        request.kind === 'gift' ? 1 : undefined,
        feesOf(quoted, !!onward),
      )
    const operation = planSpend(session, { ...asked, quote: quoted })
    return planned(await operation.catch(sayingHowMuch(token, 'The most that can arrive is', most)), false, lost)
  }
  if (request.kind === 'reveal' && request.gasDrop && !costOf(twin as SpendOperation).gasDrop)
    throw new GhostError(
      'INVALID_INPUT',
      'This reveal was begun without a gas drop. Repeat it as it was, or give it up.',
    )
  return resume(twin as SpendOperation)
}

export interface Sequel {
  /** Has a reveal go on through a forwarder. */
  onward?: Onward
  /** Until this has ended, the transfer counts as interrupted. */
  afterwards?(receipt: Receipt): Promise<void>
}

export function planTransfer(
  context: Context,
  owner: Session,
  request: TransferRequest,
  options: CallOptions = {},
  { onward, afterwards }: Sequel = {},
): Promise<Plan> {
  return reading(context, options, async () => {
    spendKeysOf(owner)
    if (!['commit', 'reveal', 'pay', 'gift', 'claim'].includes(request?.kind))
      throw new GhostError('INVALID_INPUT', 'A transfer’s kind is commit, reveal, pay, gift or claim.')
    const wallet = request.wallet && checkedWallet(request.wallet)
    const { session, view, token, operation, resumed, lost } = await planOperation(
      context,
      owner,
      request,
      options,
      onward,
    )
    const transfer = describeTransfer(operation, token, view)
    const steps = stepStatuses(operation, view).filter((status) => status !== 'done').length
    const spend = operation.kind === 'commit' ? undefined : operation
    if (request.kind !== 'commit' && steps > 0) checkFee(transfer, request.maxFee, !!spend?.quote?.gasDrop)
    const { warnings = [] } = steps > 0 ? await privacyOf(session, operation, wallet?.account.address) : {}

    async function send(runOptions: CallOptions = {}): Promise<Receipt> {
      throwIfCancelled(runOptions.signal)
      for (const twin of lost) await stopOperation(session, twin)
      operation.awaited = {
        request: requestKey(operation, spend ? undefined : wallet?.account.address),
        since: Date.now(),
      }
      await markAwaited(session, operation, operation.awaited)
      if (resumed && spend && steps > 0) await changeSender(session, spend, spend.quote)
      await runOperation(session, operation, steps === 0 ? undefined : spend?.quote ? 'relayer' : wallet, runOptions)
      const after = await syncAccount(session)
      const stored = (await session.journal.list()).find(({ id }) => id === operation.id) ?? operation
      const gift = after.activity.find(({ gift, spent }) => gift && spent === spend?.steps[0]?.input)?.gift
      const receipt = {
        ...describeTransfer(stored, token, after),
        resumed,
        transactions: transactionsOf(stored, after),
        ...(gift && { link: giftLink(context.site, session.connection.network, gift.entropy) }),
      }
      await afterwards?.(receipt)
      // Last of all, since from here on an equal request pays again.
      await markAwaited(session, operation, undefined)
      return receipt
    }

    return {
      ...transfer,
      resumed,
      gasDrop: spend && !onward ? costOf(spend).gasDrop : 0n,
      steps,
      relayer: spend?.quote?.url,
      warnings: warnings.map((warning) => PRIVACY_WARNINGS[warning].join(' ')),
      send(runOptions) {
        sending.add(operation.id)
        return withGhostErrors(session.connection.chain.id, () => send(runOptions)).finally(() =>
          sending.delete(operation.id),
        )
      },
    }
  })
}
