// Importing this checks the settings against the chain, so no screen is drawn for a deployment that does not fit.

import { QueryClient } from '@tanstack/react-query'
import { deployment, provingFilesUrl } from '../../../config.ts'
import type { Services } from '../../sdk/client/internal/accounts.ts'
import { openBridge } from '../../sdk/client/internal/bridge.ts'
import {
  type AppVaultKind,
  batching,
  type ChainLink,
  connect,
  createProver,
  createProverWorkers,
  DEVNET_CHAIN_ID,
  indexedDbStore,
  type SyncProgress,
  scannerInWorker,
  storagePrefix,
  tolerantStore,
  vaultConnection,
  withProposals,
} from '../../sdk/client/internal/network.ts'
import { lastUse } from '../lib/last-use.ts'
import { createSignal } from '../lib/signal.ts'
import { createStored, storageFailed } from '../lib/stored.ts'

const journalStore = tolerantStore(indexedDbStore('ghostlight-journal'), () => storageFailed.set(true))

export const connection = withProposals(await connect(deployment), journalStore)
export const { network, chain } = connection

/** For reads that come in groups, such as a list's for each of its tokens. */
export const batchingConnection = batching(connection)

export const devnet = chain.id === DEVNET_CHAIN_ID ? deployment.devnet : undefined

export const bridge = deployment.bridgeConfig && openBridge(connection)

/** Every chain that a wallet may be asked to use, the home chain first. */
export const links: ChainLink[] = [connection, ...(bridge?.remotes ?? [])]

export const syncProgress = createSignal<SyncProgress | undefined>(undefined)
export const scanner = scannerInWorker(network, syncProgress.set)

const proverWorkers = createProverWorkers()

export const services: Services = {
  connection,
  scanner,
  prover: createProver(batchingConnection, provingFilesUrl, indexedDbStore('ghostlight-keys'), proverWorkers.prove),
  journalStore,
}

/** Has the prover ready until the returned function is called. */
export const keepProverWarm = () => proverWorkers.keepWarm(services.prover.check())

const vaults = new Map<AppVaultKind, Services & { scanner: typeof scanner }>()

/** The services for the applications' or the passes' vault. Nothing of it is read until a page asks. */
export function vaultServices(kind: AppVaultKind): Services {
  const vault = vaultConnection(connection, kind)
  const opened = vaults.get(kind) ?? {
    ...services,
    connection: vault,
    scanner: scannerInWorker(vault.network, syncProgress.set),
    tokenScanner: scanner,
  }
  vaults.set(kind, opened)
  return opened
}

/** Ends the workers that have seen keys. */
export function forgetKeys() {
  proverWorkers.end()
  for (const holder of [{ scanner }, ...vaults.values()]) holder.scanner.forget()
}

document.addEventListener('visibilitychange', () => {
  for (const holder of [{ scanner }, ...vaults.values()]) holder.scanner.setPaused(document.hidden)
})

/** Queries do not poll in a hidden tab. */
export const POLL_MILLISECONDS = 3000
const IDLE = { after: 180_000, pollMilliseconds: 15_000 }

/** For what stays on screen all day. */
export const pollUnlessIdle = () => (Date.now() - lastUse.at < IDLE.after ? POLL_MILLISECONDS : IDLE.pollMilliseconds)

// A chain on this machine answers even when the browser believes that it is offline.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { retry: false, networkMode: 'always', refetchOnReconnect: ({ state }) => !!state.error },
  },
})

/** Without waiting: a slow query must not hold up what has already succeeded. */
export const refresh = () => void queryClient.invalidateQueries()

/** A stored record that belongs to this chain and vault. `name` holds its version. */
export const networkStored: typeof createStored = (area, name, initial) =>
  createStored(area, `${storagePrefix(network)}/${name}`, initial)
