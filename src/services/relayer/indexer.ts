import { cancellable, sleep } from '../../sdk/core/async.ts'
import { fileStore } from '../../sdk/storage/files.ts'
import { tolerantStore } from '../../sdk/storage/store.ts'
import { createSyncEngine } from '../../sdk/sync/engine.ts'
import { ServiceError } from '../http/errors.ts'
import { startLoop } from '../loop.ts'
import type { RelayerContext } from './context.ts'
import { EventIndex } from './event-index.ts'

/** How long a request waits for the newest blocks before it is answered from the current index. */
const FRESHEN_MILLISECONDS = 1000

export type Indexer = ReturnType<typeof startIndexer>

/** Follows the vault with the same checked sync that the app uses. */
export function startIndexer({ settings, connection: { network }, log }: RelayerContext) {
  const cache = tolerantStore(fileStore(settings.cacheFolder), () => log('the index’s cache cannot be written'))
  const engine = createSyncEngine(network, cache)
  const index = new EventIndex(network.deployment)
  let synced: { block: number; at: number } | undefined

  async function sync(signal: AbortSignal) {
    const at = Date.now()
    const { ledger, head } = await cancellable(engine.sync({ signal, chainOnly: true }), signal)
    index.follow(ledger)
    synced = { block: head.block, at }
  }
  const loop = startLoop('indexing', sync, settings.pollMilliseconds, log)

  function current() {
    if (!synced) throw new ServiceError('SERVICE_UNAVAILABLE', 'The relayer is still reading the chain.')
    return { index, latestBlock: synced.block }
  }

  return {
    index,
    current,
    /** Like `current`, but includes the blocks that were mined just before the request. */
    async fresh() {
      const answered = new AbortController()
      await Promise.race([loop.runSoon(), sleep(FRESHEN_MILLISECONDS, answered.signal).catch(() => {})])
      answered.abort()
      return current()
    },
    /** Undefined before the first sync. */
    progress: () => synced && { block: synced.block, lagSeconds: (Date.now() - synced.at) / 1000 },
    stop: loop.stop,
  }
}
