import { ticketLabel, ticketOf } from '../contracts/tickets.ts'
import { parseAddress } from '../core/address.ts'
import type { Session } from '../operations/session.ts'
import { applicationNotes, checkedTitle, classOf, planIssue } from './application-notes.ts'
import { type Context, checkedWallet, openVault, runCancellable, type SendInTurn, vaultServices } from './context.ts'
import type { AccountTickets, CallOptions, Tickets } from './types.ts'

export function accountTickets(context: Context, owner: Session, sendInTurn: SendInTurn): AccountTickets {
  const { deployment } = context.connection.network
  const { list, links, planRedeem } = applicationNotes(context, owner, 'ticket', (label) => ticketOf(deployment, label))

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
    planUse: planRedeem,
    use: (request, options) => sendInTurn(() => planRedeem(request, options), options),
  }
}

export function tickets(context: Context): Tickets {
  const { deployment } = context.connection.network
  // A door relies on who was admitted, which a snapshot could misstate.
  const readPool = (options?: CallOptions) =>
    vaultServices(context, 'applications').scanner.pool({ ...options, chainOnly: true })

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
