import { GhostError } from '../../protocol/error.ts'
import { parseDestination } from '../actions/destination.ts'
import { type PaymentRequest, parseGiftLink, parsePaymentLink, vaultInLink } from '../actions/links.ts'
import { numberedTicket } from '../actions/ticket-list.ts'
import { listTokens } from '../actions/token-list.ts'
import { opensAt } from '../contracts/policies/judge.ts'
import { parseAddress } from '../core/address.ts'
import { giftNote } from '../operations/kinds/claim.ts'
import { openLink, syncAccount } from '../operations/session.ts'
import { planRedeem } from './application-notes.ts'
import { type Context, createSendInTurn, runCancellable, vaultServices } from './context.ts'
import { journalCalls } from './journal.ts'
import { inheritedNote, linkNotes, planRelease } from './release.ts'
import { subjectOf, unitOf } from './subjects.ts'
import { publicPlan } from './transfers.ts'
import type { CallOptions, Links, OpenedLink } from './types.ts'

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
  const { policy, item } = subjectOf(deployment, first)
  const ticket = numberedTicket(deployment, view, first)
  const kind = item ? 'item' : ticket ? 'ticket' : policy?.kind === 'switch' ? 'inheritance' : 'gift'
  if (kind === 'gift' && first.label) throw invalid('This link is for an application that this release does not know.')
  const held = kind === 'gift' ? giftNote(view) : (line.at(-1) ?? first)
  const token = first.label
    ? unitOf(deployment, first.label)
    : (await listTokens(context, options, view)).at(first.token)

  const planReveal: OpenedLink['planReveal'] = (asked, planOptions) =>
    runCancellable(context, planOptions, async () => {
      if (kind === 'gift') {
        if (asked.amount !== undefined && asked.amount !== 'max')
          throw invalid('A gift is claimed whole, so give no amount.')
        const request = { kind: 'claim', to: parseAddress(String(asked.to ?? '')) } as const
        return publicPlan(context, { ...asked, session, token, request }, planOptions)
      }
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
    token,
    amount: held.spend ? 0n : held.value,
    ...(policy?.kind === 'switch' && { policy, opensAt: opensAt(policy, view.checkIns[policy.owner]) }),
    ...(item && { item }),
    ...(ticket && { ticket }),
    planReveal,
    reveal: (request, runOptions) => sendInTurn(() => planReveal(request, runOptions), runOptions),
    ...journalCalls(context, session),
  }
}

async function requested(context: Context, { to, token, amount, reference }: PaymentRequest, options?: CallOptions) {
  const known = token && (await listTokens(context, options)).find(token)
  return { to, ...(known && { token: known }), ...(amount && { amount }), ...(reference && { reference }) }
}

export const links = (context: Context): Links => ({
  openLink: (link, options) => runCancellable(context, options, () => open(context, String(link), options)),

  readPaymentRequest: (link, options) =>
    runCancellable(context, options, () =>
      requested(context, parsePaymentLink(String(link), context.connection.network), options),
    ),

  readRecipient: (text, options) =>
    runCancellable(context, options, async () => {
      const { kind, ...request } = parseDestination(String(text ?? ''), context.connection.network)
      return { kind, ...(await requested(context, request, options)) }
    }),
})
