import { bytesToBigInt, bytesToHex, type Hex, numberToBytes } from 'viem'
import { bytesOf, deriveBytes, joinBytes, randomBytes, wordBytes } from './bytes.ts'
import { decryptQuickly, encrypt } from './cipher.ts'
import { GhostError } from './error.ts'
import { FIELD, randomField } from './field.ts'
import type { Payee, ViewKeys } from './keys.ts'
import { commitmentOf, leafOf, leafOfCommitment, type Note, VALUE_LIMIT } from './note.ts'
import { importX25519, sharedSecret, type X25519Key } from './x25519.ts'

const VERSION = 1
const MEMO_LENGTH = 225

/** A note as the chain shows it. */
export interface PublishedNote {
  leaf: bigint
  tag: bigint
  memo: Hex
}

export interface NewNote extends Note, PublishedNote {
  commitment: bigint
}

export const newEphemeralKey = () => importX25519(randomBytes(32))

function incomingKey(secret: Uint8Array, epk: Uint8Array, payee: Payee) {
  return deriveBytes(secret, 'ghostlight/memo/v1', 32, joinBytes(epk, payee.memoPublicKey))
}

const outgoingKey = (viewKey: bigint, epk: Uint8Array) =>
  deriveBytes(wordBytes(viewKey), 'ghostlight/outgoing/v1', 32, epk)

/** A note for `payee`, with its memo. An `ephemeral` key must never serve two notes. */
export async function createNote(
  sender: Pick<ViewKeys, 'viewKey'>,
  payee: Payee,
  {
    value,
    tag,
    blinding = randomField(),
    ephemeral,
  }: { value: bigint; tag: bigint; blinding?: bigint; ephemeral?: X25519Key },
): Promise<NewNote> {
  if (value < 0n || value >= VALUE_LIMIT)
    throw new GhostError('INVALID_AMOUNT', 'This amount does not fit in one note.')
  const key = ephemeral ?? (await newEphemeralKey())
  const epk = key.publicKey
  const secret = await sharedSecret(key, payee.memoPublicKey)
  if (!secret) throw new GhostError('INVALID_ADDRESS', 'This private address belongs to no account.')

  const { owner } = payee
  const commitment = commitmentOf({ owner, blinding })
  const leaf = leafOfCommitment(commitment, value, tag)
  const opening = joinBytes(wordBytes(blinding), numberToBytes(value, { size: 16 }))
  const incoming = await encrypt(incomingKey(secret, epk, payee), opening, wordBytes(leaf))
  const record = joinBytes(wordBytes(owner), payee.memoPublicKey, opening)
  const outgoing = await encrypt(outgoingKey(sender.viewKey, epk), record, wordBytes(leaf))
  const memo = bytesToHex(joinBytes(Uint8Array.of(VERSION), epk, incoming, outgoing))
  return { owner, blinding, value, tag, commitment, leaf, memo }
}

function splitMemo(memo: Hex) {
  const bytes = bytesOf(memo)
  if (bytes.length !== MEMO_LENGTH || bytes[0] !== VERSION) return undefined
  return { epk: bytes.subarray(1, 33), incoming: bytes.subarray(33, 97), outgoing: bytes.subarray(97) }
}

/** A sender can write anything into a memo, so it counts only if it gives the leaf that is on chain. */
function checkedNote(owner: bigint, opening: Uint8Array, { leaf, tag }: PublishedNote): Note | undefined {
  const note = {
    owner,
    tag,
    blinding: bytesToBigInt(opening.subarray(0, 32)),
    value: bytesToBigInt(opening.subarray(32)),
  }
  const inRange = owner > 0n && owner < FIELD && note.blinding < FIELD && note.value < VALUE_LIMIT
  return inRange && leafOf(note) === leaf ? note : undefined
}

/** The note, if it belongs to `keys`. */
export async function openIncoming(keys: ViewKeys, published: PublishedNote): Promise<Note | undefined> {
  const parts = splitMemo(published.memo)
  const secret = parts && (await sharedSecret(keys.memoKey, parts.epk))
  if (!secret) return undefined
  const opening = decryptQuickly(incomingKey(secret, parts.epk, keys), parts.incoming, wordBytes(published.leaf))
  return opening && checkedNote(keys.owner, opening, published)
}

export interface SentNote extends Note, Payee {
  epk: Uint8Array
}

/** The note and its payee, if `keys` sent it. */
export async function openOutgoing(keys: ViewKeys, published: PublishedNote): Promise<SentNote | undefined> {
  const parts = splitMemo(published.memo)
  const record =
    parts && decryptQuickly(outgoingKey(keys.viewKey, parts.epk), parts.outgoing, wordBytes(published.leaf))
  if (!record) return undefined
  const note = checkedNote(bytesToBigInt(record.subarray(0, 32)), record.subarray(64), published)
  return note && { ...note, memoPublicKey: record.slice(32, 64), epk: parts.epk.slice() }
}
