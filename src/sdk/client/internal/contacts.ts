// Not exported by the package. Whom an account pays, and what it asks to be paid.

export {
  type Contact,
  contactNamed,
  listContacts,
  parseContactName,
  recentRecipients,
  removeContact,
  restoreContacts,
  saveContact,
  sealContacts,
} from '../../actions/contacts.ts'
export { type Destination, looksLikeDestination, parseAnyAddress, parseDestination } from '../../actions/destination.ts'
export {
  listRequests,
  newReference,
  removeRequest,
  requestStatus,
  type SavedRequest,
  saveRequest,
} from '../../actions/payment-requests.ts'
