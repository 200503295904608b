import { decodeViewingKey, encodePrivateAddress, encodeViewingKey } from '../../protocol/address.ts'
import { wordHex } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { deriveKeys, deriveViewKeys, type ViewKeys } from '../../protocol/keys.ts'
import { decodePhrase } from '../../protocol/phrase.ts'
import { disclosePayment, discloseSpend, encodeDisclosure } from '../account/disclosure.ts'
import { type AccountView, privateBalances } from '../account/view.ts'
import { giftLink } from '../actions/links.ts'
import { listTokens, type TokenList } from '../actions/token-list.ts'
import { plainTag } from '../config/deployment.ts'
import { createQueue } from '../core/async.ts'
import { tidy } from '../core/text.ts'
import { checkCommitAmount } from '../operations/commit-steps.ts'
import { statusOf, unfinished } from '../operations/kinds/index.ts'
import { noteFor, SELF } from '../operations/notes.ts'
import { stopOperation } from '../operations/run.ts'
import { type Session, signerOf, syncAccount } from '../operations/session.ts'
import { accountBridging } from './bridge-account.ts'
import { type Context, checkedAmount, runCancellable, type SendInTurn } from './context.ts'
import { planBasicTransfer, transferOf } from './transfers.ts'
import type { CallOptions, PrivateAccount, TransferRequest } from './types.ts'
import { accountWrapping } from './wrap-account.ts'

const RECENT_TRANSFERS = 20

/** From twelve words, or from a viewing key. */
export async function keysFrom(secret: string): Promise<ViewKeys> {
  if (typeof secret !== 'string')
    throw new GhostError('INVALID_PHRASE', 'Give the account’s twelve words, or its viewing key.')
  return /^ghostview1/i.test(tidy(secret)) ? deriveViewKeys(decodeViewingKey(secret)) : deriveKeys(decodePhrase(secret))
}

export function accountOf(context: Context, session: Session): PrivateAccount {
  const { network } = context.connection
  const { keys, journal } = session

  const withSyncedView = <T>(
    options: CallOptions | undefined,
    answer: (view: AccountView, tokens: TokenList) => T | Promise<T>,
  ) =>
    runCancellable(context, options, async () => {
      const view = await syncAccount(session, options)
      return answer(view, await listTokens(context, options, view))
    })

  // One after another, since each may need the change of the last.
  const inTurn = createQueue()
  const sendInTurn: SendInTurn = async (plan, options) => {
    const turn = inTurn(async () => {})
    const receipt = inTurn(async () => (await plan()).send(options))
    // Only the wait is cut short from outside. A transfer that went on after its caller heard CANCELLED would be repeated.
    await runCancellable(context, options, () => turn)
    return receipt
  }
  const transfer = (kind: TransferRequest['kind']) => (request: object, options?: CallOptions) =>
    sendInTurn(() => planBasicTransfer(context, session, { ...request, kind } as TransferRequest, options), options)

  const history: PrivateAccount['history'] = (options) =>
    withSyncedView(options, ({ activity }, tokens) =>
      activity.map((item) => {
        const { id, kind, token, amount, fee, counterparty, block, time, transaction, reference, gift } = item
        return {
          ...{ id, kind, token: tokens.at(token), amount, fee, counterparty, block, time, transaction },
          transactions: (item.parts ?? [item]).map((part) => part.transaction),
          ...(reference && { reference }),
          ...(gift && { gift: { status: gift.status, link: giftLink(context.site, network, gift.entropy) } }),
        }
      }),
    )

  return {
    address: encodePrivateAddress(keys),
    viewingKey: () => encodeViewingKey(keys.viewKey),

    balances: (options) =>
      withSyncedView(options, (view, tokens) =>
        [...privateBalances(view)].map(([address, amount]) => ({ token: tokens.at(address), amount })),
      ),

    history,

    plan: (request, options) => planBasicTransfer(context, session, request, options),
    commit: transfer('commit'),
    reveal: transfer('reveal'),
    pay: transfer('pay'),
    gift: transfer('gift'),
    claim: transfer('claim'),
    ...accountBridging(context, session, sendInTurn),
    ...accountWrapping(context, session, sendInTurn),

    unfinished: (options) =>
      withSyncedView(options, async (view, tokens) =>
        unfinished(await journal.list(), view).map((operation) =>
          transferOf(operation, statusOf(operation, view), tokens.at(operation.token), network.deployment),
        ),
      ),

    giveUp: (id) =>
      runCancellable(context, undefined, async () => {
        const operation = (await journal.list()).find((stored) => stored.id === id)
        if (!operation) throw new GhostError('INVALID_INPUT', 'This account has no transfer with this id.')
        await stopOperation(session, operation)
      }),

    planJournalReset: async (options) => ({
      recent: (await history(options)).filter(({ kind }) => kind !== 'received').slice(0, RECENT_TRANSFERS),
      reset: () => runCancellable(context, undefined, journal.replaceIfDamaged),
    }),

    disclose: (id, options) =>
      withSyncedView(options, (view) => {
        const item = [...view.activity, ...view.activity.flatMap(({ parts = [] }) => parts)].find(
          (other) => other.id === id,
        )
        if (!item) throw new GhostError('INVALID_INPUT', 'Nothing in this account’s history has this id.')
        return encodeDisclosure(
          item.payment && !options?.source
            ? disclosePayment(network, keys, item)
            : discloseSpend(network, keys, view, item),
        )
      }),

    newNote: (payment, options) =>
      withSyncedView(options, async (_, tokens) => {
        // As for any commit: none without the files that can reveal it.
        await context.prover.check(options)
        const [token, value] = [tokens.find(payment.token).address, checkedAmount(payment.amount)]
        checkCommitAmount(value)
        signerOf(session)
        const note = await noteFor(session, SELF, { value, tag: plainTag(network.deployment, token) })
        return { commitment: wordHex(note.commitment), memo: note.memo }
      }),
  }
}
