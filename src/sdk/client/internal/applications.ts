// Not exported by the package. Items, tickets and passes.

export { type Label, labelTagOf } from '../../../protocol/label.ts'
export { showPass } from '../../actions/pass-presentation.ts'
export { type IssuedTicket, issuedTickets, numberedTicket, ticketsCsv } from '../../actions/ticket-list.ts'
export { findItem, itemLabel, itemOf, parseItemId } from '../../contracts/items.ts'
export { passLabel, passOf, revokeClass } from '../../contracts/passes.ts'
export { ticketLabel, ticketOf } from '../../contracts/tickets.ts'
export { APP_NOTE_NEEDS_WALLET } from '../../operations/kinds/redeem.ts'
