import { normalizeError } from '../../core/errors.ts'
import { type Session, syncAccount } from '../../operations/session.ts'

/** Reads an account from the chain, and its operations from the journal. A damaged journal does not hide the balances. */
export async function readAccount(session: Session) {
  const view = await syncAccount(session, { onBeat: true })
  try {
    return { view, operations: await session.journal.list(), isJournalDamaged: false }
  } catch (error) {
    if (normalizeError(error).reason !== 'JOURNAL_DAMAGED') throw error
    return { view, operations: [], isJournalDamaged: true }
  }
}
