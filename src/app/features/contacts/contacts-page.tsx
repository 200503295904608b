import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { BookUser, Pencil, Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { type Contact, recentRecipients, removeContact, saveContact } from '../../../sdk/client/internal/contacts.ts'
import { useAction } from '../../lib/action.ts'
import { AddContactButton, ContactDialog } from '../../shared/account/contact-dialog.tsx'
import { reloadContacts, useContacts } from '../../shared/account/contacts.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { Button } from '../../ui/form.tsx'
import { Card, Empty, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { CopyButton } from '../../ui/values.tsx'
import { sendTo } from '../send/drafts.ts'
import { RecipientLine } from '../send/recipient-line.tsx'

const Row = ({ name, address, children }: Partial<Contact> & { address: string; children: ReactNode }) => (
  <li>
    <div className="row spread whole">
      <RecipientLine name={name} address={address} />
      <div className="row">
        <Link to="/send" className="button small" onClick={() => sendTo({ to: address })}>{t`Send`}</Link>
        <CopyButton icon text={address} label={t`Copy address`} />
        {children}
      </div>
    </div>
  </li>
)

function Contacts({ account: { session, view } }: { account: AccountState }) {
  const { contacts, nameOf, error, isPending } = useContacts()
  const [edited, setEdited] = useState<Partial<Contact>>()
  const [removed, setRemoved] = useState<Contact>()
  const removing = useAction(async (_, contact: Contact, isUndo: boolean) => {
    await (isUndo ? saveContact(session, contact) : removeContact(session, contact.name))
    setRemoved(isUndo ? undefined : contact)
    await reloadContacts()
  })
  const recent = recentRecipients(view).filter((address) => !nameOf(address))
  const removedName = removed?.name ?? ''
  return (
    <>
      <ErrorNotice error={removing.error ?? error} />
      {removed && (
        <Notice>
          <p>{t`${removedName} was removed.`}</p>
          <Button small onClick={() => removing.run(removed, true)}>{t`Undo`}</Button>
        </Notice>
      )}
      <Card>
        {contacts.length === 0 && !isPending && (
          <Empty icon={BookUser}>{t`Save an address once, and pay it by name.`}</Empty>
        )}
        <ul className="list" aria-label={t`Contacts`}>
          {contacts.map(({ name, address }) => (
            <Row key={address} name={name} address={address}>
              <Button small icon aria-label={t`Rename ${name}`} onClick={() => setEdited({ name, address })}>
                <Pencil size={15} aria-hidden />
              </Button>
              <Button small icon aria-label={t`Remove ${name}`} onClick={() => removing.run({ name, address }, false)}>
                <Trash2 size={15} aria-hidden />
              </Button>
            </Row>
          ))}
        </ul>
        <Button primary onClick={() => setEdited({})}>{t`Add a contact`}</Button>
      </Card>
      {recent.length > 0 && (
        <Card title={t`Recent recipients`}>
          <ul className="list" aria-label={t`Recent recipients`}>
            {recent.map((address) => (
              <Row key={address} address={address}>
                <AddContactButton session={session} address={address} />
              </Row>
            ))}
          </ul>
        </Card>
      )}
      {edited && <ContactDialog session={session} contact={edited} onClose={() => setEdited(undefined)} />}
    </>
  )
}

export const ContactsPage = () => (
  <Page title={t`Contacts`} lead={t`They stay in this browser, encrypted, and go into your backup files.`}>
    <AccountGate>
      {(session) => <Synced session={session}>{(account) => <Contacts account={account} />}</Synced>}
    </AccountGate>
  </Page>
)
