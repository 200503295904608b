import { GhostError } from '../../protocol/error.ts'
import type { Network } from '../chain/connection.ts'
import { LogReader } from '../chain/log-reader.ts'
import { batchingCalls } from '../chain/multicall.ts'
import { failover, openNodes, readerOf } from '../chain/rpc.ts'
import { sleep, throwIfCancelled } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import type { Store } from '../storage/store.ts'
import { type CatchUpOptions, catchUp, type SyncNode, TREE_SLICE } from './catch-up.ts'
import { Mismatch } from './events.ts'
import { joinLogs } from './joins.ts'
import { labelLogs } from './label-logs.ts'
import { Ledger } from './ledger.ts'
import { ledgerCache } from './ledger-cache.ts'
import { FarBehind } from './skipped.ts'
import { fetchSnapshot } from './snapshot-loader.ts'
import { tokenLogs } from './token-logs.ts'

export interface SyncProgress {
  stage: 'reading' | 'scanning'
  fraction: number
}

export interface SyncOptions {
  signal?: AbortSignal
  /** Takes nothing from the relayer's snapshot, and reads again from the chain whatever came from it. */
  chainOnly?: boolean
  /** Waits for the tokens that have no notes yet, and for revocations. Otherwise a long sync may add them later. */
  complete?: boolean
  onProgress?(progress: SyncProgress): void
}

interface EngineOptions extends SyncOptions {
  /** After a long reading, returns before the tree is hashed and the ledger stored. A later sync does both. */
  treeLater?: boolean
  /** Takes nothing more from a snapshot. Unlike `chainOnly`, it keeps what came from one. */
  noSnapshot?: boolean
}

const ATTEMPTS_PER_NODE = 4
const RETRY_MILLISECONDS = 200
const RANKING_MILLISECONDS = 1500
const SAVE_EVERY_MILLISECONDS = 3000

/** Ranks nodes by height, then as configured. A lagging node passes every check, so only a comparison can expose it. */
async function rank(nodes: SyncNode[]): Promise<SyncNode[]> {
  if (nodes.length === 1) return nodes
  const done = new AbortController()
  const tooLate = sleep(RANKING_MILLISECONDS, done.signal).then(() => -1n)
  const heights = await Promise.all(
    nodes.map(({ client }) => Promise.race([client.getBlockNumber(), tooLate]).catch(() => -1n)),
  )
  done.abort()
  const heightOf = (node: SyncNode) => Number(heights[nodes.indexOf(node)])
  return nodes.toSorted((a, b) => heightOf(b) - heightOf(a))
}

/** Keeps a vault's ledger up to date. Calls to `sync` must not overlap. */
export function createSyncEngine(network: Network, store: Store) {
  const { deployment } = network
  const chain = deployment.chainConfig.chainId
  const requests = openNodes(deployment, network.rpc)
  const source = network.kind === 'tokens' ? tokenLogs(deployment) : labelLogs(network)
  const nodes = requests.map((request) => ({
    client: readerOf(network.hasMulticall ? batchingCalls(request) : request),
    logs: new LogReader(request, source),
    joinLogs: new LogReader(request, joinLogs(network.vault)),
  }))
  const cache = ledgerCache(store, network)
  let current: Ledger | undefined
  let unfinished: Ledger | undefined
  let triedFromScratch = false

  async function syncFromAnyNode(ledger: Ledger, options: EngineOptions & Pick<CatchUpOptions, 'prefersSnapshot'>) {
    const { signal, onProgress } = options
    let savedAt = Date.now()
    async function onRead(fraction: number) {
      onProgress?.({ stage: 'reading', fraction })
      // Storing a snapshot means hashing its tree, which must not hold up the balance.
      const isUnhashed = ledger.rootUnchecked || (ledger.fromSnapshot && ledger.treeBacklog > TREE_SLICE)
      if (ledger !== current || isUnhashed || Date.now() - savedAt < SAVE_EVERY_MILLISECONDS) return
      await cache.save(ledger)
      savedAt = Date.now()
    }
    const failures: unknown[] = []
    for (const node of await rank(nodes)) {
      for (let attempt = 0, outages = 0; attempt < ATTEMPTS_PER_NODE && outages < 2; attempt++) {
        if (attempt > 0) await sleep(RETRY_MILLISECONDS * 2 ** (attempt - 1), signal)
        try {
          return await catchUp(ledger, node, network, { ...options, onRead })
        } catch (error) {
          throwIfCancelled(signal)
          if (error instanceof FarBehind) throw error
          failures.push(error)
          if (!(error instanceof Mismatch)) {
            outages++
            continue
          }
          ledger.rewind(ledger.checked)
          // A single mismatch is usually a lagging node or a reorg, so retry before falling back on slow, smaller
          // requests.
          if (attempt > 0) for (const reader of [node.logs, node.joinLogs]) reader.suspectCutReplies()
        }
      }
    }
    const reset = failures.find((failure) => normalizeError(failure).code === 'CHAIN_RESET')
    throw reset ?? failures.find((failure) => failure instanceof Mismatch) ?? failures[0]
  }

  const maySnapshot = ({ chainOnly, noSnapshot }: EngineOptions) =>
    !chainOnly && !noSnapshot && !!deployment.relayerConfig?.baseUrl

  /** A snapshot only saves reading: it is checked like any logs, and dropped if it fails in any way. */
  async function syncFromSnapshot(ledger: Ledger, options: EngineOptions) {
    if (!maySnapshot(options)) return undefined
    // A lagging node makes a sound snapshot fail its check, so it gets a second try before a long reading.
    for (const prefersSnapshot of [true, false]) {
      const { readTo } = ledger
      try {
        const [node] = (await rank(nodes)) as [SyncNode]
        await fetchSnapshot(ledger, network, node.client, options)
        return await syncFromAnyNode(ledger, { ...options, prefersSnapshot })
      } catch (error) {
        if (ledger.readTo !== readTo) ledger.rewind(ledger.checked)
        throwIfCancelled(options.signal)
        if (!(error instanceof FarBehind)) break
      }
    }
    return undefined
  }

  /** An empty ledger starts from the relayer's snapshot. Any other takes the snapshot's end if it is far behind. */
  async function syncFastest(ledger: Ledger, options: EngineOptions) {
    if (maySnapshot(options) && (ledger.entries.length > 0 || ledger.checked)) {
      try {
        return await syncFromAnyNode(ledger, { ...options, prefersSnapshot: true })
      } catch (error) {
        if (!(error instanceof FarBehind)) throw error
      }
    }
    return (await syncFromSnapshot(ledger, options)) ?? syncFromAnyNode(ledger, options)
  }

  async function syncOrStartOver(kept: Ledger, options: EngineOptions) {
    const ledger = options.chainOnly && kept.fromSnapshot ? new Ledger(deployment) : kept
    try {
      return { ledger, head: await syncFastest(ledger, options) }
    } catch (error) {
      // A ledger that passed earlier checks can still lack a token or policy. Only a successful full read replaces it.
      if (!(error instanceof Mismatch) || !ledger.checked || triedFromScratch) throw error
      triedFromScratch = true
      const fresh = new Ledger(deployment)
      // The snapshot may be what misled the old one, but a node that has dropped its old logs can give no other.
      const head = await syncFromAnyNode(fresh, options).catch(
        async (failure) => (await syncFromSnapshot(fresh, options)) ?? Promise.reject(failure),
      )
      return { ledger: fresh, head }
    }
  }

  /** The ledger, checked against the contracts at the block given with it. It never returns an unchecked one. */
  async function sync(options: EngineOptions = {}) {
    current ??= await cache.load()
    const stateOf = ({ checked, joinHistory, skipped }: Ledger) =>
      [checked?.blockHash, joinHistory, skipped?.from].join()
    const before = { ledger: current, state: stateOf(current), wasUnsaved: current.rootUnchecked }
    try {
      const result = await syncOrStartOver(current, options)
      current = result.ledger
      triedFromScratch = false
      return result
    } catch (cause) {
      if (!(cause instanceof Mismatch)) throw normalizeError(cause, chain)
      throw new GhostError(
        'SYNC_MISMATCH',
        'What the RPC nodes sent does not match the vault’s own record, so no balance from it can be trusted. Your money is not affected.',
        { retryable: true, cause, chain },
      )
    } finally {
      const changed = before.wasUnsaved || current !== before.ledger || stateOf(current) !== before.state
      if (!current.rootUnchecked && (changed || current.checked?.block !== current.readTo)) await cache.save(current)
    }
  }

  /**
   * Reads a new ledger from the chain alone. It may overlap other calls, since it leaves the current ledger as it is.
   * The function that it returns puts the new one in place, and must not overlap them.
   */
  async function readAnew(options: SyncOptions = {}) {
    // An interrupted reading goes on where it stopped.
    const fresh = unfinished ?? new Ledger(deployment)
    unfinished = fresh
    await syncFromAnyNode(fresh, options)
    unfinished = undefined
    return async () => {
      current = fresh
      await cache.save(fresh)
    }
  }

  /** Stores how far the check of a snapshot has come. Like `sync`, it must not overlap another call. */
  const save = async () => current && !current.rootUnchecked && cache.save(current)

  return { sync, save, readAnew, source, request: failover(requests) }
}
