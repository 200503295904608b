import type { Platform } from './sdk/client/context.ts'
import { createGhostlightOn } from './sdk/client/ghostlight.ts'
import type { GhostlightOptions } from './sdk/client/types.ts'
import { download } from './sdk/core/fetch.ts'
import { indexedDbStore } from './sdk/storage/indexed-db.ts'
import { mineInWorkers } from './workers/miner-pool.ts'
import { createProverWorkers } from './workers/prover-pool.ts'
import { trialDecryptOnEveryCore } from './workers/trial-decrypt-pool.ts'

export * from './sdk/client/shared-exports.ts'

const locate = (place: string | URL) => new URL(place, globalThis.document?.baseURI ?? location.href)

const browserPlatform = (): Platform => ({
  locate,
  load: download,
  provingFilesFor: (deployment) => new URL('zk/', deployment ?? locate('.')),
  store: (area, name = 'ghostlight') => indexedDbStore(`${name}-${area}`),
  prove: createProverWorkers().prove,
  mine: mineInWorkers,
  trialDecrypt: trialDecryptOnEveryCore,
})

/**
 * Loads a deployment, and checks it against its chain. There is nothing to close afterwards. Proofs are made in workers, and
 * transfers are recorded in IndexedDB.
 * @throws GhostError `LOAD_FAILED`, `CONFIG_INVALID`, or `RPC_UNAVAILABLE` if no node answers.
 * @example
 * const ghostlight = await createGhostlight({ deployment: '/deployment.json' })
 * const account = await ghostlight.openAccount(words)
 */
export const createGhostlight = (options: GhostlightOptions) => createGhostlightOn(browserPlatform(), options)
