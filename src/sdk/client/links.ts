import { encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import { parseGiftLink, parsePaymentLink, paymentLink, vaultInLink } from '../actions/links.ts'
import { listTokens } from '../actions/token-list.ts'
import { opensAt } from '../contracts/policies/judge.ts'
import { giftNote } from '../operations/kinds/claim.ts'
import { openLink, type Session, syncAccount } from '../operations/session.ts'
import { planRedeem } from './application-notes.ts'
import { type Context, checkedAmount, createSendInTurn, runCancellable, vaultServices } from './context.ts'
import { journalCalls } from './journal.ts'
import { inheritedNote, linkNotes, planRelease } from './release.ts'
import { subjectOf, unitOf } from './subjects.ts'
import type { CallOptions, Links, OpenedLink, Payment } from './types.ts'

const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

async function open(context: Context, link: string, options?: CallOptions): Promise<OpenedLink> {
  const { deployment, appVaults } = context.connection.network
  const isApplication = !!appVaults.applications && vaultInLink(link) === appVaults.applications.vault.toLowerCase()
  const services = isApplication ? vaultServices(context, 'applications') : context
  const session = await openLink(services, parseGiftLink(link, services.connection.network))
  const view = await syncAccount(session, options)
  const line = linkNotes(view)
  const [first] = line
  if (!first)
    throw new GhostError('NOTE_UNAVAILABLE', 'There is nothing behind this link. Check that it was copied whole.', {
      retryable: true,
    })
  const { policy, item, ticket } = subjectOf(deployment, first)
  const kind = item ? 'item' : ticket ? 'ticket' : policy?.kind === 'switch' ? 'inheritance' : 'gift'
  if (kind === 'gift' && first.label) throw invalid('This link is for an application that this release does not know.')
  const held = kind === 'gift' ? giftNote(view) : (line.at(-1) ?? first)

  const planReveal: OpenedLink['planReveal'] = (asked, planOptions) =>
    runCancellable(context, planOptions, async () => {
      if (kind === 'gift') throw invalid('This link is a gift. Claim it into an account.')
      if (kind !== 'inheritance' && asked.amount !== undefined)
        throw invalid('An item or a ticket is revealed whole, so give no amount.')
      if (kind !== 'inheritance') return planRedeem(context, { session, note: first }, asked, planOptions)
      const request = { ...asked, amount: asked.amount ?? 'max' } as const
      const fresh = await syncAccount(session, planOptions)
      const note = await inheritedNote(session, fresh, request)
      return planRelease(context, { session, view: fresh, note }, request, planOptions)
    })

  const sendInTurn = createSendInTurn(context)
  return {
    kind,
    token: first.label ? unitOf(deployment, first.label) : (await listTokens(context, options, view)).at(first.token),
    amount: held.spend ? 0n : held.value,
    ...(policy?.kind === 'switch' && { policy, opensAt: opensAt(policy, view.checkIns[policy.owner]) }),
    ...(item && { item }),
    ...(ticket && { ticket }),
    planReveal,
    reveal: (request, runOptions) => sendInTurn(() => planReveal(request, runOptions), runOptions),
    ...journalCalls(context, session),
  }
}

export const links = (context: Context): Links => ({
  openLink: (link, options) => runCancellable(context, options, () => open(context, String(link), options)),

  readPaymentRequest: (link, options) =>
    runCancellable(context, options, async () => {
      const { to, token, amount } = parsePaymentLink(String(link), context.connection.network)
      if (!token) return { to }
      return { to, token: (await listTokens(context, options)).find(token), ...(amount && { amount }) }
    }),
})

export const requestPayment = (
  context: Context,
  { keys }: Session,
  asked: Partial<Payment> = {},
  options?: CallOptions,
) =>
  runCancellable(context, options, async () => {
    const amount = asked.amount === undefined ? undefined : checkedAmount(asked.amount)
    if (amount === 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
    if (amount && asked.token === undefined) throw invalid('A request for an amount needs its token.')
    const token = asked.token === undefined ? undefined : (await listTokens(context, options)).find(asked.token).address
    return paymentLink(context.site, context.connection.network, { to: encodePrivateAddress(keys), token, amount })
  })
