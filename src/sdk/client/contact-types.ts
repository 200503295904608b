import type { Contact } from '../actions/contacts.ts'
import type { CallOptions, KnownToken } from './types.ts'

export type { Contact }

/** An account's address book. It is kept in this storage, encrypted, and never leaves it. */
export interface AccountContacts {
  /**
   * Returns the contacts in the order of their names.
   * @example
   * const landlord = (await account.contacts.list()).find(({ name }) => name === 'Landlord')
   */
  list(): Promise<Contact[]>
  /**
   * Saves a contact, or renames the one that has this address.
   * @throws GhostError `INVALID_ADDRESS`, or `INVALID_INPUT` if another contact has the name.
   * @example
   * await account.contacts.save({ name: 'Landlord', address: 'ghost1…' })
   */
  save(contact: Contact): Promise<Contact>
  /**
   * Removes the contact of this name.
   * @throws GhostError `INVALID_INPUT` if there is none.
   * @example
   * await account.contacts.remove('Landlord')
   */
  remove(name: string): Promise<void>
  /**
   * Returns the last ten addresses that the account paid, newest first. They come from the chain, on any device.
   * @example
   * const [last] = await account.contacts.recent()
   */
  recent(options?: CallOptions): Promise<string[]>
}

export interface PaymentRequestStatus {
  reference: string
  token: KnownToken
  /** Undefined if the payer chooses. */
  amount?: bigint
  /** The sum of the payments with this reference and token. */
  received: bigint
  isPaid: boolean
  link: string
  /** Unix milliseconds. */
  createdAt: number
}

/** The requests that `account.requestPayment` made with a reference, in this storage. */
export interface AccountRequests {
  /**
   * Returns the requests, newest first, each with what the chain shows of its payment.
   * @example
   * const unpaid = (await account.requests.list()).filter(({ isPaid }) => !isPaid)
   */
  list(options?: CallOptions): Promise<PaymentRequestStatus[]>
  /**
   * Stops following a request. Its link can still be paid.
   * @example
   * await account.requests.remove({ reference: 'INV-42', token: 'gUSDC' })
   */
  remove(request: { reference: string; token: string }, options?: CallOptions): Promise<void>
}
