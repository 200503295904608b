import { GhostError } from '../../protocol/error.ts'
import { issuedTickets, numberedTicket, ticketsCsv } from '../actions/ticket-list.ts'
import { ticketLabel, ticketOf } from '../contracts/tickets.ts'
import { parseAddress } from '../core/address.ts'
import { type Session, signerOf, syncAccount } from '../operations/session.ts'
import { applicationNotes, checkedTitle, classOf, planIssue } from './application-notes.ts'
import { type Context, checkedWallet, openVault, runCancellable, type SendInTurn, vaultServices } from './context.ts'
import type { AccountTickets, CallOptions, Tickets } from './types.ts'

export function accountTickets(context: Context, owner: Session, sendInTurn: SendInTurn): AccountTickets {
  const { deployment } = context.connection.network
  const { list, links, planRedeem } = applicationNotes(context, owner, 'ticket', (note, view) =>
    numberedTicket(deployment, view, note),
  )

  const plan: AccountTickets['planIssue'] = (asked, options) =>
    runCancellable(context, options, async () => {
      const issuer = checkedWallet(asked.wallet).account.address
      const label = ticketLabel(deployment, { issuer, name: checkedTitle(asked.name) })
      return planIssue(context, openVault(context, owner, 'applications'), { ...asked, label }, options)
    })

  return {
    planIssue: plan,
    issue: (request, options) => sendInTurn(() => plan(request, options), options),
    list,
    links,
    exportCsv: (request = {}, options) =>
      runCancellable(context, options, async () => {
        signerOf(owner)
        const name = request.name === undefined ? undefined : checkedTitle(request.name)
        const session = openVault(context, owner, 'applications')
        const all = issuedTickets(session, await syncAccount(session, options), context.site)
        const named = all.filter((ticket) => name === undefined || ticket.name === name)
        if (name !== undefined && named.length === 0)
          throw new GhostError('INVALID_INPUT', 'This account has issued no ticket with this name. Letter case counts.')
        return ticketsCsv(named)
      }),
    planUse: planRedeem,
    use: (request, options) => sendInTurn(() => planRedeem(request, options), options),
  }
}

export function tickets(context: Context): Tickets {
  const { deployment } = context.connection.network
  // A door relies on who was admitted, which a snapshot could misstate.
  const readPool = (options?: CallOptions) => vaultServices(context, 'applications').scanner.confirmedPool(options)

  return {
    issuedBy: (typed, options) =>
      runCancellable(context, options, async () => {
        const issuer = parseAddress(String(typed ?? ''))
        return (await readPool(options)).classes.flatMap(({ label, notes, recipients }) => {
          const title = ticketOf(deployment, label)
          return title?.issuer === issuer ? { ...title, issued: notes, admitted: recipients } : []
        })
      }),

    admissions: (asked, options) =>
      runCancellable(context, options, async () => {
        const [issuer, guest] = [parseAddress(String(asked.issuer ?? '')), parseAddress(String(asked.guest ?? ''))]
        const label = ticketLabel(deployment, { issuer, name: checkedTitle(asked.name) })
        const { recipients = [] } = classOf(await readPool(options), label) ?? {}
        return recipients.filter((recipient) => recipient === guest).length
      }),
  }
}
