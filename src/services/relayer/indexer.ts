import { type AppVaultKind, type Network, vaultConnection } from '../../sdk/chain/connection.ts'
import { RELAYER_ENDPOINTS, SERVICE_TIMEOUT } from '../../sdk/config/deployment.ts'
import { cancellable, createQueue, sleep } from '../../sdk/core/async.ts'
import { fileStore } from '../../sdk/storage/files.ts'
import { tolerantStore } from '../../sdk/storage/store.ts'
import { createSyncEngine } from '../../sdk/sync/engine.ts'
import { ServiceError } from '../http/errors.ts'
import { IDLE, type Pauses, startLoop } from '../loop.ts'
import type { RelayerContext } from './context.ts'
import { EventIndex } from './event-index.ts'
import { createSnapshots } from './snapshots.ts'

/** The other vaults are seldom used, and each request for one reads its newest blocks anyway. */
const APP_VAULT_SLOWDOWN = { busy: 30, idle: 600 }
/** Between attempts to replace another relayer's snapshot with the chain's own logs. */
const REREAD_PAUSE_MILLISECONDS = 600_000

export type Indexer = ReturnType<typeof startIndexer>

/** The network as the sync needs it: its relayer is the one whose snapshot may be used. */
function withSnapshotFrom(network: Network, baseUrl: string | undefined): Network {
  const relayerConfig = { baseUrl, endpoints: RELAYER_ENDPOINTS, timeout: SERVICE_TIMEOUT }
  return { ...network, deployment: { ...network.deployment, relayerConfig } }
}

/** Follows a vault with the same checked sync that the app uses. */
export function startIndexer({ settings, log }: RelayerContext, network: Network, pauses: Pauses) {
  const cache = tolerantStore(fileStore(settings.cacheFolder), () => log('the index’s cache cannot be written'))
  const engine = createSyncEngine(withSnapshotFrom(network, settings.snapshotUrl), cache)
  const inTurn = createQueue()
  const index = new EventIndex(network.deployment)
  const name = network.kind === 'tokens' ? 'indexing' : `indexing ${network.kind}`
  let synced: { block: number; at: number; fromSnapshot: boolean } | undefined
  /** Another relayer's snapshot is for a start, and for going on after a failure. */
  let isFollowing = false
  let rereading: ReturnType<typeof startLoop> | undefined

  /** A snapshot has no commitments, and its senders and recipients are unchecked. */
  async function reread(signal: AbortSignal) {
    if (!synced?.fromSnapshot) return
    await inTurn(await cancellable(engine.readAnew({ signal, complete: true }), signal))
    await cancellable(loop.runSoon(), signal)
    log('snapshot replaced by the chain’s logs', { vault: network.kind })
  }

  async function sync(signal: AbortSignal) {
    const [at, newest] = [Date.now(), index.entries.at(-1)]
    const noSnapshot = isFollowing
    isFollowing = false
    const syncing = inTurn(() => engine.sync({ signal, complete: true, noSnapshot }))
    const { ledger, head } = await cancellable(syncing, signal)
    isFollowing = true
    index.follow(ledger)
    synced = { block: head.block, at, fromSnapshot: ledger.fromSnapshot }
    if (ledger.fromSnapshot) rereading ??= startLoop(`${name} anew`, reread, REREAD_PAUSE_MILLISECONDS, log)
    return index.entries.at(-1) === newest && IDLE
  }
  const loop = startLoop(name, sync, pauses, log)

  function current() {
    if (!synced) throw new ServiceError('SERVICE_UNAVAILABLE', 'The relayer is still reading the chain.')
    return { index, latestBlock: synced.block }
  }

  return {
    index,
    snapshots: createSnapshots(index),
    current,
    /** Like `current`, but includes the blocks that were mined just before the request. */
    async fresh() {
      const answered = new AbortController()
      await Promise.race([loop.runSoon(), sleep(settings.freshenMilliseconds, answered.signal).catch(() => {})])
      answered.abort()
      return current()
    },
    /** Undefined before the first sync. */
    progress: () => synced && { block: synced.block, lagSeconds: (Date.now() - synced.at) / 1000 },
    stop: () => Promise.all([loop.stop(), rereading?.stop()]),
  }
}

/** An indexer for the applications' vault and one for the passes', where the deployment has them. */
export function startAppIndexers(context: RelayerContext): [AppVaultKind, Indexer][] {
  const { connection, settings } = context
  const { busy, idle } = APP_VAULT_SLOWDOWN
  const pauses = { shortest: busy * settings.pollMilliseconds, longest: idle * settings.pollMilliseconds }
  return (Object.keys(connection.network.appVaults) as AppVaultKind[]).map((kind) => [
    kind,
    startIndexer(context, vaultConnection(connection, kind).network, pauses),
  ])
}
