import { GhostError } from '../../protocol/error.ts'
import { canSpend, type SpendKeys, type ViewKeys } from '../../protocol/keys.ts'
import type { Scanner, Viewer } from '../account/scanner.ts'
import type { Connection } from '../chain/connection.ts'
import type { Prover } from '../prover/prover.ts'
import type { Store } from '../storage/store.ts'
import type { SyncOptions } from '../sync/engine.ts'
import { type Journal, openJournal } from './journal.ts'

/** What all accounts on one network share. */
export interface Services {
  connection: Connection
  scanner: Scanner
  /** Where `scanner` reads the applications' or the passes' vault: the token vault's, which knows the tokens. */
  tokenScanner?: Scanner
  prover: Prover
  /** For unfinished operations. Keep it apart from the cache, which may be thrown away. */
  journalStore: Store
}

/** An open account. */
export interface Session extends Services {
  keys: ViewKeys
  journal: Journal
}

export function openSession(services: Services, keys: ViewKeys): Session {
  return { ...services, keys, journal: openJournal(services.journalStore, services.connection.network, keys.viewKey) }
}

export const viewerOf = (keys: ViewKeys): Viewer => ({
  viewKey: keys.viewKey,
  entropy: canSpend(keys) ? keys.entropy : undefined,
})

export const syncAccount = ({ scanner, keys }: Session, options?: SyncOptions) =>
  scanner.account(viewerOf(keys), options)

export function spendKeysOf({ keys }: Session): SpendKeys {
  if (!canSpend(keys))
    throw new GhostError('WATCH_ONLY', 'This account is watch-only. Moving its money takes its twelve words.')
  return keys
}
