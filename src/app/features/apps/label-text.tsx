import type { ReactNode } from 'react'
import { contractAddresses, deployment } from '../../../../config.ts'
import { itemOf, type Label, passOf, ticketOf } from '../../../sdk/client/internal/applications.ts'
import { Notice } from '../../ui/notice.tsx'
import { shorten } from '../../ui/values.tsx'

export type LabelKind = 'item' | 'ticket' | 'pass'

/** The app shows no other application's notes, so what is neither is a pass. */
export const kindOf = ({ authority }: Label): LabelKind =>
  authority === contractAddresses.ITEM_ESCROW_ADDRESS
    ? 'item'
    : authority === contractAddresses.ACCESS_TICKETS_ADDRESS
      ? 'ticket'
      : 'pass'

/** A collection's name is not looked up: that would tell the node which item is the user's. */
export function labelTitle(label: Label): [title: string, detail: string] {
  const item = itemOf(deployment, label)
  if (item)
    return [
      `${item.standard === 1155 ? `${item.amount} × ` : ''}Item #${item.id}`,
      `Collection ${shorten(item.collection)}`,
    ]
  const { name, issuer } = ticketOf(deployment, label) ?? passOf(label)
  return [name, `Issued by ${shorten(issuer)}`]
}

export function labelFacts(label: Label): Record<string, ReactNode> {
  const item = itemOf(deployment, label)
  const title = <strong>{labelTitle(label)[0]}</strong>
  if (item) return { Item: title, [`ERC-${item.standard}`]: <code>{item.collection}</code> }
  const ticket = ticketOf(deployment, label)
  return { [ticket ? 'Ticket' : 'Pass']: title, Issuer: <code>{(ticket ?? passOf(label)).issuer}</code> }
}

const SMALL_ANONYMITY_SET = 10

/** How much a note with this label really hides. `count` includes it. */
export function Hiding({ label, count }: { label: Label; count: number }) {
  const kind = kindOf(label)
  const things = {
    item: 'commits of the same item and amount',
    ticket: 'tickets of this name',
    pass: 'passes of this name',
  }[kind]
  const knower = kind === 'item' ? 'anyone can tell which commit it came from' : 'its issuer can tell whose it is'
  const text =
    itemOf(deployment, label)?.standard === 721
      ? 'A unique item identifies its note: anyone can match its reveal to its commit. Only who holds it in between is hidden.'
      : count <= 1
        ? `There are no other ${things} yet, so ${knower}.`
        : `It hides among ${count} ${things}, and no others.${kind === 'item' ? '' : ' Its issuer may hold some of those, or have seen them used.'}`
  return (
    <Notice tone={count < SMALL_ANONYMITY_SET || itemOf(deployment, label)?.standard === 721 ? 'warning' : 'info'}>
      <p>{text}</p>
    </Notice>
  )
}
