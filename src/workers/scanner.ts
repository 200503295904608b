import { expose, proxy } from 'comlink'
import type { Network } from '../sdk/chain/connection.ts'
import { indexedDbStore } from '../sdk/storage/indexed-db.ts'
import type { SyncProgress } from '../sdk/sync/engine.ts'
import { createScanner, type Scanner, type Viewer } from '../sdk/sync/scanner.ts'
import './errors.ts'

function open(network: Network, onProgress: (progress: SyncProgress) => void) {
  const scanner = createScanner(network, indexedDbStore('ghostlight-cache'))
  const reporting: Scanner = {
    ...scanner,
    pool: (options) => scanner.pool({ ...options, onProgress }),
    account: (viewer: Viewer) => scanner.account(viewer, { onProgress }),
  }
  return proxy(reporting)
}

export type OpenScanner = typeof open

expose(open)
