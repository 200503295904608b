import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { IssuedNote, OwnedNote } from '../../../sdk/client/internal/accounts.ts'
import type { Label } from '../../../sdk/client/internal/applications.ts'
import { giftLink } from '../../../sdk/client/internal/transfers.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { Shareable } from '../../ui/values.tsx'
import { openedGift } from '../gifts/opened-link.ts'
import { Hiding, labelFacts, labelTitle } from './label-text.tsx'

export function LabelRow({
  label,
  tag,
  action,
  children,
}: {
  label: Label
  tag?: string | false
  action?: ReactNode
  children?: ReactNode
}) {
  const [title, detail] = labelTitle(label)
  return (
    <li>
      <div>
        <strong>{title}</strong> {tag && <span className="tag">{tag}</span>}
        <p className="hint">{detail}</p>
      </div>
      {action}
      <details>
        <summary className="hint">Details</summary>
        <div className="stack tight">
          <Facts rows={labelFacts(label)} />
          {children}
        </div>
      </details>
    </li>
  )
}

const countOf = ({ view }: AccountState, tag: bigint) => view.classes.find((other) => other.tag === tag)?.notes ?? 0

interface Props {
  account: AccountState
  title: string
  notes: OwnedNote[]
  empty: string
  action(note: OwnedNote): ReactNode
}

export function Holdings({ account, title, notes, empty, action }: Props) {
  const isRevoked = (tag: bigint) => account.view.classes.some((other) => other.tag === tag && other.isRevoked)
  return (
    <Card title={title}>
      {notes.length === 0 && <p className="muted">{empty}</p>}
      <ul className="list" aria-label={title}>
        {notes.map((note) => (
          <LabelRow
            key={note.leaf}
            label={note.label as Label}
            tag={isRevoked(note.tag) && 'revoked'}
            action={!isRevoked(note.tag) && action(note)}
          >
            <Hiding label={note.label as Label} count={countOf(account, note.tag)} />
          </LabelRow>
        ))}
      </ul>
    </Card>
  )
}

export function NoteLink({ account, note }: { account: AccountState; note: IssuedNote }) {
  if (!note.link?.left) return null
  const link = giftLink(location.href, account.session.connection.network, note.link.entropy)
  return (
    <>
      <Shareable name="link" text={link} qr />
      <p className="hint">
        Whoever has this link can reveal it, so send it privately. Until then you can{' '}
        <Link to="/claim" onClick={() => openedGift.update({ link })}>
          open it yourself
        </Link>
        .
      </p>
    </>
  )
}

/** The links that this account made, and that nobody has used yet. */
export function OpenLinks({ account, authority }: { account: AccountState; authority: string | undefined }) {
  const open = account.view.issuedNotes.filter(({ token, link }) => token === authority && link?.left)
  if (open.length === 0) return null
  return (
    <Card title="Your unused links">
      <ul className="list" aria-label="Your unused links">
        {open.map((note) => (
          <LabelRow key={note.leaf} label={note.label as Label}>
            <NoteLink account={account} note={note} />
          </LabelRow>
        ))}
      </ul>
    </Card>
  )
}
