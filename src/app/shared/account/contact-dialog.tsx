import { t } from '@lingui/core/macro'
import { UserPlus } from 'lucide-react'
import { useState } from 'react'
import type { Session } from '../../../sdk/client/internal/accounts.ts'
import { type Contact, parseAnyAddress, parseContactName, saveContact } from '../../../sdk/client/internal/contacts.ts'
import { check, useAction } from '../../lib/action.ts'
import { Modal } from '../../ui/dialog.tsx'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Facts } from '../../ui/layout.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { reloadContacts, useContacts } from './contacts.ts'

interface Props {
  session: Session
  /** A given address cannot be edited. */
  contact: Partial<Contact>
  onClose(): void
}

export function ContactDialog({ session, contact, onClose }: Props) {
  const [name, setName] = useState(contact.name ?? '')
  const [text, setText] = useState(contact.address ?? '')
  const address = check(() => parseAnyAddress(text))
  const { error } = check(() => parseContactName(name))
  const savedAs = useContacts().nameOf(address.value)
  const saving = useAction(async () => {
    if (error || !address.value) return
    await saveContact(session, { name, address: address.value })
    await reloadContacts()
    onClose()
  })
  return (
    <Modal title={contact.name ? t`Rename contact` : t`New contact`} onClose={onClose}>
      <Form onSubmit={saving.run}>
        <Field label={t`Name`} autoFocus value={name} onChange={setName} error={error} />
        {contact.address ? (
          <Facts rows={{ [t`Address`]: <code>{contact.address}</code> }} />
        ) : (
          <Field
            label={t`Address`}
            placeholder={t`ghost1… or 0x…`}
            rows={3}
            value={text}
            onChange={setText}
            error={address.error}
            hint={savedAs && t`This address is saved as ${savedAs}. Saving renames that contact.`}
          />
        )}
        <ErrorNotice error={saving.error} />
        <Button type="submit" disabled={saving.busy}>{t`Save contact`}</Button>
      </Form>
    </Modal>
  )
}

/** Offers to name an address that has no name yet. */
export function AddContactButton({ session, address }: { session: Session; address: string }) {
  const [isOpen, setOpen] = useState(false)
  const { nameOf, isPending } = useContacts()
  if (isPending || (nameOf(address) && !isOpen)) return null
  return (
    <>
      <Button quiet onClick={() => setOpen(true)}>
        <UserPlus size={16} aria-hidden /> {t`Add to contacts`}
      </Button>
      {isOpen && <ContactDialog session={session} contact={{ address }} onClose={() => setOpen(false)} />}
    </>
  )
}
