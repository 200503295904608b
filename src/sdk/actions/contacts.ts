// An account's address book, and the addresses that it paid lately.
import { bytesToHex, type Hex, hexToBytes, stringToBytes } from 'viem'
import * as z from 'zod/mini'
import { deriveBytes, wordBytes } from '../../protocol/bytes.ts'
import { seal, unseal } from '../../protocol/cipher.ts'
import { GhostError } from '../../protocol/error.ts'
import type { AccountView } from '../account/view.ts'
import { NATIVE } from '../config/deployment.ts'
import { parseRecipient } from '../config/recipient.ts'
import { parseName } from '../core/text.ts'
import type { Session } from '../operations/session.ts'
import { decodeJson, encodeJson } from '../storage/json.ts'
import { sealedList } from '../storage/sealed-list.ts'
import { looksLikeDestination, parseAnyAddress } from './destination.ts'

export interface Contact {
  name: string
  /** A `0x` or `ghost1` address. */
  address: string
}

const MAX_CONTACTS = 1000
const MAX_NAME_LENGTH = 64
const MAX_RECENT = 10

const contactsSchema = z.array(z.object({ name: z.string(), address: z.string() }))
const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

const storedContacts = ({ journalStore, connection, keys }: Session) =>
  sealedList(journalStore, connection.network, keys.viewKey, 'contacts-v1', contactsSchema)

const comparable = (name: string) =>
  name
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase()

/** The contact of this name, whatever its case and spacing. */
export const contactNamed = (contacts: Contact[], name: string) =>
  contacts.find((contact) => comparable(contact.name) === comparable(name))

export function parseContactName(input: string): string {
  const name = parseName(String(input ?? ''), 'name', MAX_NAME_LENGTH)
  // A name goes into the same field as an address, so it must never pass for one.
  if (looksLikeDestination(name)) throw invalid('A contact’s name cannot look like an address or a link.')
  return name
}

/** In the order of their names. */
export const listContacts = async (session: Session): Promise<Contact[]> =>
  (await storedContacts(session).list()).sort((a, b) => a.name.localeCompare(b.name))

/** An address that is saved already gets the new name. A name never moves to another address without being removed first. */
export async function saveContact(session: Session, asked: Contact): Promise<Contact> {
  const contact = { name: parseContactName(asked?.name), address: parseAnyAddress(String(asked?.address ?? '')) }
  if (contact.address.startsWith('0x')) parseRecipient(contact.address, session.connection.network.deployment, NATIVE)
  await storedContacts(session).edit((contacts) => {
    const others = contacts.filter(({ address }) => address !== contact.address)
    if (contactNamed(others, contact.name))
      throw invalid('Another contact has this name. Choose another, or remove that one.')
    if (others.length >= MAX_CONTACTS) throw invalid(`An account can have at most ${MAX_CONTACTS} contacts.`)
    return [...others, contact]
  })
  return contact
}

export const removeContact = (session: Session, name: string) =>
  storedContacts(session).edit((contacts) => {
    const removed = contactNamed(contacts, String(name ?? ''))
    if (!removed) throw invalid('No contact has this name.')
    return contacts.filter((contact) => contact !== removed)
  })

/**
 * Newest first, from the account's own history, so the words alone bring them back. A snapshot could name a false
 * recipient for a reveal, so an address from one counts only where the account's own change note confirms it.
 */
export function recentRecipients({ activity, deliveries, fromSnapshot }: AccountView): string[] {
  const confirmed = new Set(
    deliveries
      .filter(
        ({ kind, mark, isMisreported }) =>
          kind === 'pay' || (kind === 'reveal' && !isMisreported && (mark || !fromSnapshot)),
      )
      .map(({ to }) => to),
  )
  const paid = activity.flatMap(({ kind, counterparty, forwarding }) =>
    kind !== 'commit' && !forwarding && counterparty && confirmed.has(counterparty) ? counterparty : [],
  )
  return [...new Set(paid)].slice(0, MAX_RECENT)
}

const BACKUP = 'ghostlight/contacts-backup/v1'
const backupKey = ({ keys }: Session) => deriveBytes(wordBytes(keys.viewKey), BACKUP, 32)

/** The contacts as a backup file holds them. Undefined if there are none. */
export async function sealContacts(session: Session): Promise<Hex | undefined> {
  const contacts = await listContacts(session)
  if (contacts.length === 0) return undefined
  return bytesToHex(await seal(backupKey(session), encodeJson(contacts), stringToBytes(BACKUP)))
}

/** Adds a backup's contacts. Those saved here keep their names, and a name that is taken gets a number. */
export async function restoreContacts(session: Session, sealed: Hex) {
  const bytes = await unseal(backupKey(session), hexToBytes(sealed), stringToBytes(BACKUP))
  const restored = bytes && contactsSchema.safeParse(decodeJson(bytes)).data
  if (!restored) throw invalid('The contacts in this backup are damaged. The account itself is whole.')
  await storedContacts(session).edit((contacts) => {
    const merged = [...contacts]
    for (const { name, address } of restored) {
      if (merged.some((other) => other.address === address)) continue
      let free = name
      for (let number = 2; contactNamed(merged, free); number++) free = `${name} (${number})`
      merged.push({ name: free, address })
    }
    return merged
  })
}
