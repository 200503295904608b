import './apps.css'
import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { Link } from '@tanstack/react-router'
import type { LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { deployment } from '../../../../config.ts'
import type { IssuedNote, OwnedNote } from '../../../sdk/client/internal/accounts.ts'
import { issuedTickets, type Label, numberedTicket } from '../../../sdk/client/internal/applications.ts'
import { giftLink } from '../../../sdk/client/internal/transfers.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { Card, Empty, Facts, Fold } from '../../ui/layout.tsx'
import { Shareable } from '../../ui/values.tsx'
import { openedGift } from '../gifts/opened-link.ts'
import { Hiding, ICONS, kindOf, labelFacts, labelTitle, numberText } from './label-text.tsx'
import { TicketActions } from './ticket-actions.tsx'

interface RowProps {
  label: Label
  /** A ticket's. */
  number?: number
  tag?: string | false
  action?: ReactNode
  /** Shown above the details, which are folded away. */
  tools?: ReactNode
  children?: ReactNode
}

export function LabelRow({ label, number, tag, action, tools, children }: RowProps) {
  const [title, detail] = labelTitle(label)
  const Icon = ICONS[kindOf(label)]
  return (
    <li className="holding">
      <div className="row nowrap">
        <span className="badge">
          <Icon size={20} aria-hidden />
        </span>
        <div>
          <strong>{title}</strong> {number && <span className="tag plain">{numberText(number)}</span>}{' '}
          {tag && <span className="tag">{tag}</span>}
          <p className="hint">{detail}</p>
        </div>
      </div>
      {action}
      {tools && <div className="whole">{tools}</div>}
      <Fold title={t`Details`}>
        <Facts rows={labelFacts(label)} />
        {children}
      </Fold>
    </li>
  )
}

const numberOf = ({ view }: AccountState, note: OwnedNote | IssuedNote) =>
  numberedTicket(deployment, view, note)?.number

interface Props {
  account: AccountState
  title: string
  notes: OwnedNote[]
  empty: string
  icon?: LucideIcon
  action(note: OwnedNote): ReactNode
}

export function Holdings({ account, title, notes, empty, icon = ICONS.pass, action }: Props) {
  return (
    <Card title={title}>
      {notes.length === 0 ? (
        <Empty icon={icon}>
          <p>{empty}</p>
        </Empty>
      ) : (
        <ul className="list" aria-label={title}>
          {notes.map((note) => {
            const { isRevoked = false, notes: count = 0 } =
              account.view.classes.find(({ tag }) => tag === note.tag) ?? {}
            return (
              <LabelRow
                key={note.leaf}
                label={note.label as Label}
                number={numberOf(account, note)}
                tag={isRevoked && t`revoked`}
                action={!isRevoked && action(note)}
              >
                <Hiding label={note.label as Label} count={count} />
              </LabelRow>
            )
          })}
        </ul>
      )}
    </Card>
  )
}

function NoteLink({ account, note }: { account: AccountState; note: IssuedNote }) {
  if (!note.link?.left) return null
  const link = giftLink(location.href, account.session.connection.network, note.link.entropy)
  return (
    <>
      <Shareable name={t`link`} text={link} qr />
      <p className="hint">
        <Trans>
          Whoever has this link can use it, so send it privately. Until then you can{' '}
          <Link to="/claim" onClick={() => openedGift.update({ link })}>
            open it yourself
          </Link>
          .
        </Trans>
      </p>
    </>
  )
}

/** The links that a finished commit has made. Of many tickets, only the first is unfolded. */
export function NewLinks({ account, notes }: { account: AccountState; notes: IssuedNote[] }) {
  const open = notes.filter(({ link }) => link?.left)
  const numbers = open.map((note) => numberOf(account, note))
  const tickets = issuedTickets(account.session, account.view, location.href).filter(
    ({ tag, number }) => tag === open[0]?.tag && numbers.includes(number),
  )
  return (
    <>
      <TicketActions tickets={tickets} />
      {open.map((note, at) => {
        const [number, link] = [numbers[at], <NoteLink key={note.leaf} account={account} note={note} />]
        return number ? (
          <Fold key={note.leaf} title={numberText(number)} open={at === 0}>
            {link}
          </Fold>
        ) : (
          link
        )
      })}
    </>
  )
}

/** The links that this account made, and that nobody has used yet. */
export function OpenLinks({ account, authority }: { account: AccountState; authority: string | undefined }) {
  const open = account.view.issuedNotes.filter(({ token, link }) => token === authority && link?.left)
  if (open.length === 0) return null
  const title = t`Your unused links`
  return (
    <Card title={title}>
      <ul className="list" aria-label={title}>
        {open.map((note) => (
          <LabelRow key={note.leaf} label={note.label as Label} number={numberOf(account, note)}>
            <NoteLink account={account} note={note} />
          </LabelRow>
        ))}
      </ul>
    </Card>
  )
}
