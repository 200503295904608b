import { proxy } from 'comlink'
import { createScanner, type Scanner } from '../sdk/account/scanner.ts'
import type { Network } from '../sdk/chain/connection.ts'
import { indexedDbStore } from '../sdk/storage/indexed-db.ts'
import type { SyncProgress } from '../sdk/sync/engine.ts'
import { collectEvery } from './collect.ts'
import { serve } from './serve.ts'
import { trialDecryptOnEveryCore } from './trial-decrypt-pool.ts'

/** The app's pages read the chain about twice in three seconds anyway, so a relayed spend keeps that rate. */
const BEAT_MILLISECONDS = 1500

function open(network: Network, report: (progress: SyncProgress) => void) {
  const [afterReading, afterWriting] = [collectEvery(5), collectEvery(24)]
  const cache = indexedDbStore('ghostlight-cache')
  const set = (key: string, value: Uint8Array) => cache.set(key, value).finally(afterWriting)
  const scanner = createScanner(network, { ...cache, set }, trialDecryptOnEveryCore)
  function onProgress(progress: SyncProgress) {
    report(progress)
    if (progress.stage === 'reading') afterReading()
  }
  const reporting: Scanner = {
    ...scanner,
    pool: (options) => scanner.pool({ ...options, onProgress, beat: options?.beat && BEAT_MILLISECONDS }),
    account: (viewer, options) => scanner.account(viewer, { ...options, onProgress }),
  }
  return proxy(reporting)
}

export type OpenScanner = typeof open

serve(open)
