import { useQuery } from '@tanstack/react-query'
import { type Session, storageId } from '../../../sdk/client/internal/accounts.ts'
import { type Contact, listContacts, restoreContacts } from '../../../sdk/client/internal/contacts.ts'
import { queryClient } from '../runtime.ts'
import { keystores, unlocked, updateKeystore } from './accounts.ts'

/** A backup's contacts can be read only once its account is unlocked. Then they join the saved ones. */
async function takeOverFromBackup(session: Session) {
  const keystore = keystores.get().find(({ id }) => id === unlocked.get()?.id)
  if (!keystore?.contacts) return
  await restoreContacts(session, keystore.contacts).finally(() => updateKeystore(keystore, { contacts: undefined }))
}

export const loadContacts = (session: Session) => takeOverFromBackup(session).then(() => listContacts(session))

const NONE: Contact[] = []

/** The contacts of the unlocked account. */
export function useContacts() {
  const session = unlocked.useValue()?.session
  const { data = NONE, ...query } = useQuery({
    queryKey: ['private', 'contacts', session && storageId(session.keys.viewKey)],
    queryFn: () => loadContacts(session as Session),
    enabled: !!session,
  })
  const nameOf = (address: string | undefined) => data.find((contact) => contact.address === address)?.name
  return { contacts: data, nameOf, error: query.error, isPending: query.isPending }
}

export const reloadContacts = () => queryClient.invalidateQueries({ queryKey: ['private', 'contacts'] })
