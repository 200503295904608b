import { t } from '@lingui/core/macro'
import { Gem, KeyRound, Ticket } from 'lucide-react'
import type { ReactNode } from 'react'
import { contractAddresses, deployment } from '../../../../config.ts'
import { itemOf, type Label, passOf, ticketOf } from '../../../sdk/client/internal/applications.ts'
import { countText } from '../../ui/amounts.ts'
import { Notice } from '../../ui/notice.tsx'
import { shorten } from '../../ui/values.tsx'

export type LabelKind = 'item' | 'ticket' | 'pass'

export const ICONS = { item: Gem, ticket: Ticket, pass: KeyRound }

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
  if (item) {
    const [id, count, collection] = [String(item.id), countText(item.amount), shorten(item.collection)]
    return [item.standard === 1155 ? t`${count} × Item #${id}` : t`Item #${id}`, t`Collection ${collection}`]
  }
  const title = ticketOf(deployment, label) ?? passOf(label)
  const issuer = shorten(title.issuer)
  return [title.name, t`Issued by ${issuer}`]
}

export function labelFacts(label: Label): Record<string, ReactNode> {
  const item = itemOf(deployment, label)
  const title = <strong>{labelTitle(label)[0]}</strong>
  if (item) return { [t`Item`]: title, [`ERC-${item.standard}`]: <code>{item.collection}</code> }
  const ticket = ticketOf(deployment, label)
  return { [ticket ? t`Ticket` : t`Pass`]: title, [t`Issuer`]: <code>{(ticket ?? passOf(label)).issuer}</code> }
}

export const numberText = (number: number) => t`No. ${number}`

const SMALL_ANONYMITY_SET = 10

const ALONE: Record<LabelKind, string> = {
  item: t`There are no other commits of the same item and amount yet, so anyone can tell which commit it came from.`,
  ticket: t`There are no other tickets of this name yet, so its issuer can tell whose it is.`,
  pass: t`There are no other passes of this name yet, so its issuer can tell whose it is.`,
}

const AMONG: Record<LabelKind, (count: string) => string> = {
  item: (count) => t`It hides among ${count} commits of the same item and amount, and no others.`,
  ticket: (count) =>
    t`It hides among ${count} tickets of this name, and no others. Its issuer may hold some of those, or have seen them used.`,
  pass: (count) =>
    t`It hides among ${count} passes of this name, and no others. Its issuer may hold some of those, or have seen them used.`,
}

/** How much a note with this label really hides. `count` includes it. */
export function Hiding({ label, count }: { label: Label; count: number }) {
  const kind = kindOf(label)
  const isUnique = itemOf(deployment, label)?.standard === 721
  const text = isUnique
    ? t`A unique item identifies its note: anyone can match its reveal to its commit. Only who holds it in between is hidden.`
    : count <= 1
      ? ALONE[kind]
      : AMONG[kind](countText(count))
  return (
    <Notice tone={count < SMALL_ANONYMITY_SET || isUnique ? 'warning' : 'info'}>
      <p>{text}</p>
    </Notice>
  )
}
