// The notes that operations make.
import { decodePrivateAddress } from '../../protocol/address.ts'
import { createNote, newEphemeralKey } from '../../protocol/memo.ts'
import type { Output } from '../../protocol/spend.ts'
import { type Session, signerOf } from './session.ts'

/** The holder that stands for the account itself. */
export const SELF = 'self'
/** The holder that stands for a new link, which the sender can always derive again. */
export const LINK = 'link'

interface NewOutput {
  value: bigint
  tag: bigint
  /** Random by default. */
  blinding?: bigint
  /** Whose key seals the memo's outgoing part; by default the account's. */
  sender?: { viewKey: bigint }
}

/** A note for `holder`: `SELF`, `LINK` or a private address. */
export async function noteFor(session: Session, holder: string, note: NewOutput): Promise<Output> {
  const { keys } = session
  const ephemeral = await newEphemeralKey()
  const linkAccount = () => signerOf(session).linkAccount(ephemeral.publicKey)
  const payee = holder === SELF ? keys : holder === LINK ? await linkAccount() : decodePrivateAddress(holder)
  const { commitment, value, leaf, memo } = await createNote(note.sender ?? keys, payee, { ...note, ephemeral })
  return { commitment, value, leaf, memo }
}
