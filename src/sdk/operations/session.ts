import { GhostError } from '../../protocol/error.ts'
import { canSpend, deriveKeys, type ViewKeys } from '../../protocol/keys.ts'
import type { Scanner, ScanOptions, Viewer } from '../account/scanner.ts'
import { localSigner, type Signer } from '../account/signer.ts'
import type { Connection } from '../chain/connection.ts'
import type { Prover } from '../prover/prover.ts'
import type { Store } from '../storage/store.ts'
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
  /** Undefined for a watch-only account. */
  signer?: Signer
}

export function openSession(services: Services, keys: ViewKeys): Session {
  const journal = openJournal(services.journalStore, services.connection.network, keys)
  return { ...services, keys, journal, signer: canSpend(keys) ? localSigner(keys, services.prover) : undefined }
}

/** The one-use account behind a gift's, an heir's or an item's link. */
export const openLink = async (services: Services, entropy: Uint8Array) =>
  openSession(services, await deriveKeys(entropy))

export const viewerOf = (keys: ViewKeys): Viewer => ({
  viewKey: keys.viewKey,
  entropy: canSpend(keys) ? keys.entropy : undefined,
})

export const syncAccount = ({ scanner, keys }: Session, options?: ScanOptions) =>
  scanner.account(viewerOf(keys), options)

/** For deciding what to send. A snapshot that misstates a delivery is dropped, and the chain is read in its place. */
export async function syncForSending(session: Session, options?: ScanOptions) {
  const view = await syncAccount(session, options)
  if (!view.fromSnapshot || !view.deliveries.some(({ isMisreported }) => isMisreported)) return view
  await session.scanner.pool({ ...options, chainOnly: true })
  return syncAccount(session, options)
}

export function signerOf({ signer }: Session): Signer {
  if (signer) return signer
  throw new GhostError('WATCH_ONLY', 'This account is watch-only. Moving its money takes its twelve words.')
}
