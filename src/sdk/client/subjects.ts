// What a note holds or is bound by, in the public form.
import { wordHex } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import type { Label } from '../../protocol/label.ts'
import type { TagSource } from '../../protocol/tag.ts'
import type { Deployment } from '../config/deployment.ts'
import { type Item as EscrowItem, itemOf } from '../contracts/items.ts'
import { passOf } from '../contracts/passes.ts'
import { decodeRule } from '../contracts/policies/rules.ts'
import { ticketOf } from '../contracts/tickets.ts'
import { tidy } from '../core/text.ts'
import type { Item, KnownToken, Transfer } from './types.ts'

const ID_DIGITS = 24

/** The end of a leaf: short enough to type, and too long for anyone to make a second note with it. */
export const noteId = ({ leaf }: { leaf: bigint }) => wordHex(leaf).slice(-ID_DIGITS)

/** `what` names the kind of note, as in “ticket”. */
export function findNote<T extends { leaf: bigint }>(notes: T[], id: string, what: string): T {
  const wanted = tidy(String(id)).toLowerCase()
  const note = notes.find((other) => noteId(other) === wanted)
  if (note) return note
  throw new GhostError('NOTE_UNAVAILABLE', `This account has no ${what} with this id.`)
}

export const publicItem = ({ id: tokenId, ...item }: EscrowItem): Item => ({ ...item, tokenId })

export function subjectOf(
  deployment: Deployment,
  { policy, label }: Pick<TagSource, 'policy' | 'label'> & { token: string },
): Pick<Transfer, 'policy' | 'item' | 'ticket' | 'pass'> {
  if (!label) return policy ? { policy: decodeRule(deployment, policy) } : {}
  const [item, ticket] = [itemOf(deployment, label), ticketOf(deployment, label)]
  return item ? { item: publicItem(item) } : ticket ? { ticket } : { pass: passOf(label) }
}

/** Stands in for the token of an item, a ticket or a pass, whose amounts are counts. */
export function unitOf(deployment: Deployment, label: Label): KnownToken {
  const name = itemOf(deployment, label) ? 'item' : ticketOf(deployment, label) ? 'ticket' : 'pass'
  return { address: label.authority, name, symbol: name, decimals: 0, listed: true }
}
