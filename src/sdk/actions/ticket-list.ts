// Tickets with their numbers. A number comes from the order of the commits, so every device finds the same one.
import { encodePrivateAddress } from '../../protocol/address.ts'
import { csvOf } from '../account/csv.ts'
import type { OwnedNote } from '../account/notes.ts'
import type { AccountView, PoolView } from '../account/view.ts'
import type { Deployment } from '../config/deployment.ts'
import { type Title, ticketOf } from '../contracts/tickets.ts'
import type { Session } from '../operations/session.ts'
import { giftLink } from './links.ts'

type Note = Pick<OwnedNote, 'leaf' | 'tag' | 'label'>

/** Undefined for a note that is not a ticket. */
export function numberedTicket(deployment: Deployment, { classes }: PoolView, { leaf, tag, label }: Note) {
  const title = ticketOf(deployment, label)
  const leaves = classes.find((one) => one.tag === tag)?.leaves
  return title && leaves && { ...title, number: leaves.indexOf(leaf) + 1 }
}

export interface IssuedTicket extends Title {
  tag: bigint
  number: number
  /** A private address, or `link`. */
  holder: string
  /** Only its holder can tell whether a ticket at another private address was used. */
  status: 'unused' | 'used' | 'unknown'
  /** While it is unused. */
  link?: string
}

/** The tickets that this account issued, by name and then by number. */
export function issuedTickets({ connection: { network }, keys }: Session, view: AccountView, site: string) {
  const ticket = (note: Note, facts: Pick<IssuedTicket, 'holder' | 'status' | 'link'>): IssuedTicket[] => {
    const numbered = numberedTicket(network.deployment, view, note)
    return numbered ? [{ ...numbered, tag: note.tag, ...facts }] : []
  }
  const committed = new Set(view.deliveries.flatMap(({ kind, leaf }) => (kind === 'commit' ? leaf : [])))
  const kept = view.notes
    .filter(({ leaf }) => committed.has(leaf))
    .flatMap((note) => ticket(note, { holder: encodePrivateAddress(keys), status: note.spend ? 'used' : 'unused' }))
  const given = view.issuedNotes.flatMap(({ link, to, ...note }) => {
    if (!link) return ticket(note, { holder: to, status: 'unknown' })
    if (!link.left) return ticket(note, { holder: 'link', status: 'used' })
    return ticket(note, { holder: 'link', status: 'unused', link: giftLink(site, network, link.entropy) })
  })
  return [...kept, ...given].sort(
    (a, b) => a.name.localeCompare(b.name) || Number(a.tag - b.tag) || a.number - b.number,
  )
}

export const ticketsCsv = (tickets: IssuedTicket[]) =>
  csvOf([
    ['Number', 'Name', 'Issuer', 'Holder', 'Status', 'Link'],
    ...tickets.map(({ number, name, issuer, holder, status, link = '' }) => [
      String(number),
      name,
      issuer,
      holder,
      status,
      link,
    ]),
  ])
