import { listContacts, recentRecipients, removeContact, saveContact } from '../actions/contacts.ts'
import type { Session } from '../operations/session.ts'
import { runCancellable, withSyncedView } from './context.ts'
import type { AccountContacts } from './types.ts'

export const accountContacts = (session: Session): AccountContacts => ({
  list: () => runCancellable(session, undefined, () => listContacts(session)),
  save: (contact) => runCancellable(session, undefined, () => saveContact(session, contact)),
  remove: (name) => runCancellable(session, undefined, () => removeContact(session, name)),
  recent: (options) => withSyncedView(session, options, recentRecipients),
})
