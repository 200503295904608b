// Not exported by the package. Keys, keystores, and what an account reads from the chain.

export {
  decodePrivateAddress,
  decodeViewingKey,
  encodePrivateAddress,
  encodeViewingKey,
} from '../../../protocol/address.ts'
export { canSpend, deriveKeys, deriveViewKeys, ENTROPY_LENGTH, type ViewKeys } from '../../../protocol/keys.ts'
export { completeWord, decodePhrase, encodePhrase, PhraseWordError } from '../../../protocol/phrase.ts'
export type { Activity, ActivityKind } from '../../account/activity.ts'
export { activityCsv } from '../../account/csv.ts'
export {
  type DisclosedFacts,
  type DisclosedPart,
  type Disclosure,
  disclosePayment,
  discloseSpend,
  encodeDisclosure,
  parseDisclosure,
} from '../../account/disclosure.ts'
export type { Forwarded } from '../../account/forwarded.ts'
export type { IssuedNote } from '../../account/issued-notes.ts'
export {
  checkNewPassword,
  encodeKeystore,
  type Keystore,
  keystoreOf,
  MAX_LABEL_LENGTH,
  MIN_PASSWORD_LENGTH,
  parseKeystore,
  passkeyLock,
  unlockWithPasskey,
} from '../../account/keystore.ts'
export type { OwnedNote } from '../../account/notes.ts'
export { type PrivacyReport, privacyWords } from '../../account/privacy-report.ts'
export { type AccountView, type NoteClass, type PoolView, privateBalances, ruledNotes } from '../../account/view.ts'
export { checkNotCommon } from '../../account/weak-passwords.ts'
export { openLink, openSession, type Services, type Session } from '../../operations/session.ts'
export { storageId } from '../../storage/sealed.ts'
export { readAccount } from './account-state.ts'
export { isFromOwnCommit, notesIssuedBy, unspentRestOf } from './note-history.ts'
