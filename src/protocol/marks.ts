// A note's blinding is known only to its sender and its owner, so it can carry a private label:
//   0x00 0x47 0x4c ‖ kind (1 byte) ‖ mark (12 bytes) ‖ tail (16 bytes)
import { type Address, bytesToBigInt, type Hex, sha256, stringToBytes } from 'viem'
import { bytesOf, deriveBytes, hexOf, joinBytes, randomBytes, wordBytes } from './bytes.ts'
import { GhostError } from './error.ts'

export const MARK_LENGTH = 12
const TAIL_LENGTH = 16
const PREFIX = Uint8Array.of(0x00, 0x47, 0x4c)
const KINDS = ['reference', 'request', 'part'] as const

export interface Mark {
  kind: (typeof KINDS)[number]
  mark: Hex
}

const markedBlinding = ({ kind, mark }: Mark, tail: Uint8Array) =>
  bytesToBigInt(joinBytes(PREFIX, Uint8Array.of(KINDS.indexOf(kind) + 1), bytesOf(mark), tail))

/** Undefined for an unmarked blinding. One random blinding in about a billion looks marked, and matches nothing. */
export function markIn(blinding: bigint): Mark | undefined {
  const bytes = wordBytes(blinding)
  const kind = PREFIX.every((byte, at) => bytes[at] === byte) && KINDS[(bytes[3] as number) - 1]
  return kind ? { kind, mark: hexOf(bytes.subarray(4, 4 + MARK_LENGTH)) } : undefined
}

/** The blinding of a payee's note that carries a reference, or the mark that joins a payment's parts. */
export const payeeBlinding = (mark: Mark) => markedBlinding(mark, randomBytes(TAIL_LENGTH))

export const newPartMark = (): Hex => hexOf(randomBytes(MARK_LENGTH))

export function referenceMark(reference: string): Mark {
  const bytes = stringToBytes(reference)
  if (bytes.length > MARK_LENGTH)
    throw new GhostError(
      'INVALID_INPUT',
      `A reference can have at most ${MARK_LENGTH} bytes, and this one has ${bytes.length}. Letters outside ASCII take two or more each.`,
    )
  return { kind: 'reference', mark: hexOf(joinBytes(bytes, new Uint8Array(MARK_LENGTH - bytes.length))) }
}

/** The payer's text, unchecked. */
export function referenceIn(blinding: bigint): string | undefined {
  const found = markIn(blinding)
  return found?.kind === 'reference' ? new TextDecoder().decode(bytesOf(found.mark)).replace(/\0+$/, '') : undefined
}

/** What every transaction of the transfer with this idempotency key carries. */
export const requestMark = (viewKey: bigint, key: string): Hex =>
  hexOf(deriveBytes(wordBytes(viewKey), 'ghostlight/request/v1', MARK_LENGTH, stringToBytes(key)))

export function requestMarkIn(blinding: bigint): Hex | undefined {
  const found = markIn(blinding)
  return found?.kind === 'request' ? found.mark : undefined
}

/** The tail binds the recipient and the fee, which the vault's `history` does not cover. */
export function changeBlinding(
  viewKey: bigint,
  mark: Hex,
  { nullifier, recipient, fee }: { nullifier: bigint; recipient: Address; fee: bigint },
): bigint {
  const salt = joinBytes(wordBytes(nullifier), bytesOf(recipient), wordBytes(fee))
  const tail = deriveBytes(wordBytes(viewKey), 'ghostlight/delivery/v1', TAIL_LENGTH, salt)
  return markedBlinding({ kind: 'request', mark }, tail)
}

/** A repeated commit gives the same leaf, which the tree refuses. `attempt` rises when a stranger has taken that leaf. */
export function commitBlinding(viewKey: bigint, scope: bigint, key: string, attempt: number): bigint {
  const salt = joinBytes(wordBytes(scope), Uint8Array.of(attempt), stringToBytes(key))
  const tail = deriveBytes(wordBytes(viewKey), 'ghostlight/commit/v1', TAIL_LENGTH, salt)
  return markedBlinding({ kind: 'request', mark: requestMark(viewKey, key) }, tail)
}

interface BatchRow {
  /** As written: an address, or a name and not what it resolves to. */
  to: string
  token: Address
  amount: bigint
  /** How many equal rows come before it. */
  repeats: number
}

/** The idempotency key of a batch's row. Letter case does not count, so saving the file anew changes nothing. */
export function batchRowKey(batch: string, { to, token, amount, repeats }: BatchRow): string {
  const fields = [batch, to, token, amount, repeats].map((field) => String(field).normalize('NFC').toLowerCase())
  return `batch/v1/${sha256(stringToBytes(fields.join('\n'))).slice(2)}`
}
