import { decodeViewingKey, encodePrivateAddress, encodeViewingKey } from '../../protocol/address.ts'
import { wordHex } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { deriveKeys, deriveViewKeys, type ViewKeys } from '../../protocol/keys.ts'
import { decodePhrase } from '../../protocol/phrase.ts'
import { disclosePayment, discloseSpend, encodeDisclosure } from '../account/disclosure.ts'
import { privateBalances } from '../account/view.ts'
import { availableOf } from '../actions/available.ts'
import { quoteFor } from '../actions/sending.ts'
import type { AppVaultKind } from '../chain/connection.ts'
import { plainTag } from '../config/deployment.ts'
import { tidy } from '../core/text.ts'
import { checkCommitAmount } from '../operations/commit-steps.ts'
import { noteFor, SELF } from '../operations/notes.ts'
import { openLink, type Session, signerOf, syncAccount } from '../operations/session.ts'
import { accountApprovals } from './approvals.ts'
import { accountBridging } from './bridge-account.ts'
import { accountContacts } from './contacts.ts'
import { type Context, checkedAmount, createSendInTurn, openVault, runCancellable, withSyncedView } from './context.ts'
import { accountHeirs, heirNotes } from './heirs.ts'
import { readHistory } from './history.ts'
import { accountItems } from './items.ts'
import { journalCalls } from './journal.ts'
import { accountPasses } from './passes.ts'
import { accountPolicies } from './policies.ts'
import { accountRequests } from './requests.ts'
import { accountTickets } from './tickets.ts'
import { planBasicTransfer } from './transfers.ts'
import type { CallOptions, PlanRequest, PrivateAccount } from './types.ts'
import { accountWrapping } from './wrap-account.ts'

/** From twelve words, or from a viewing key. */
export async function keysFrom(secret: string): Promise<ViewKeys> {
  if (typeof secret !== 'string')
    throw new GhostError('INVALID_PHRASE', 'Give the account’s twelve words, or its viewing key.')
  return /^ghostview1/i.test(tidy(secret)) ? deriveViewKeys(decodeViewingKey(secret)) : deriveKeys(decodePhrase(secret))
}

export function accountOf(context: Context, session: Session): PrivateAccount {
  const { network } = context.connection
  const { keys } = session
  const sendInTurn = createSendInTurn(context)
  const transfer = (kind: PlanRequest['kind']) => (request: object, options?: CallOptions) =>
    sendInTurn(() => planBasicTransfer(context, session, { ...request, kind } as PlanRequest, options), options)

  /** The account on the other vaults, and the links of its heirs, from which it can take money back. */
  async function relatedSessions(options?: CallOptions) {
    const vaults = (Object.keys(network.appVaults) as AppVaultKind[]).map((kind) => openVault(context, session, kind))
    const links = heirNotes(await syncAccount(session, options)).map(({ link }) => openLink(context, link.entropy))
    return [...vaults, ...(await Promise.all(links))]
  }

  return {
    address: encodePrivateAddress(keys),
    viewingKey: () => encodeViewingKey(keys.viewKey),

    balances: (options) =>
      withSyncedView(session, options, (view, tokens) =>
        [...privateBalances(view)].map(([address, amount]) => ({ token: tokens.at(address), amount })),
      ),

    available: (request, options) =>
      withSyncedView(session, options, async (view, tokens) => {
        const { address: token } = tokens.find(request?.token)
        const sender = { byWallet: !!request.wallet, relayer: request.relayer }
        const quote = await quoteFor(context.connection, sender, { token }, options?.signal)
        return availableOf({ view, operations: await session.journal.list() }, token, quote)
      }),

    history: (options) => readHistory(context, session, options),

    plan: (request, options) => planBasicTransfer(context, session, request, options),
    commit: transfer('commit'),
    reveal: transfer('reveal'),
    pay: transfer('pay'),
    gift: transfer('gift'),
    merge: transfer('merge'),
    claim: transfer('claim'),
    ...accountBridging(context, session, sendInTurn),
    ...accountWrapping(context, session, sendInTurn),

    policies: accountPolicies(context, session, sendInTurn),
    approvals: accountApprovals(context, session, sendInTurn),
    heirs: accountHeirs(context, session, sendInTurn),
    items: accountItems(context, session, sendInTurn),
    tickets: accountTickets(context, session, sendInTurn),
    passes: accountPasses(context, session, sendInTurn),
    ...journalCalls(context, session, relatedSessions),

    readBatch: (list, options) =>
      runCancellable(context, options, async () =>
        (await import('./batch.ts')).readPublicBatch(session, list, options),
      ),
    planBatch: (request, options) =>
      runCancellable(context, options, async () =>
        (await import('./batch.ts')).planPublicBatch(session, request, options),
      ),
    ...accountRequests(context, session),
    contacts: accountContacts(session),

    disclose: (id, options) =>
      withSyncedView(session, options, (view) => {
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
      withSyncedView(session, options, async (_, tokens) => {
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
