import { GhostError } from '../../protocol/error.ts'
import type { Network } from '../chain/connection.ts'
import { LogReader } from '../chain/log-reader.ts'
import { failover, openNodes, readerOf } from '../chain/rpc.ts'
import { sleep, throwIfCancelled } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import type { Store } from '../storage/store.ts'
import { catchUp, type SyncNode } from './catch-up.ts'
import { Mismatch } from './events.ts'
import { joinLogs } from './joins.ts'
import { labelLogs } from './label-logs.ts'
import { Ledger } from './ledger.ts'
import { ledgerCache } from './ledger-cache.ts'
import { loadSnapshot } from './snapshot-loader.ts'
import { tokenLogs } from './token-logs.ts'

export interface SyncProgress {
  stage: 'reading' | 'scanning'
  fraction: number
}

export interface SyncOptions {
  signal?: AbortSignal
  /** Takes nothing from the relayer's snapshot, and reads again from the chain whatever came from it. */
  chainOnly?: boolean
  onProgress?(progress: SyncProgress): void
}

interface EngineOptions extends SyncOptions {
  /** After a long reading, returns before the tree is hashed and the ledger stored. A later sync does both. */
  treeLater?: boolean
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
  const nodes = requests.map((request) => ({
    client: readerOf(request),
    logs: new LogReader(request, network.kind === 'tokens' ? tokenLogs(deployment) : labelLogs(network)),
    joinLogs: new LogReader(request, joinLogs(network.vault)),
  }))
  const cache = ledgerCache(store, network)
  let current: Ledger | undefined
  let triedFromScratch = false
  let triedSnapshot = false

  async function syncFromAnyNode(ledger: Ledger, { signal, treeLater, onProgress }: EngineOptions) {
    let savedAt = Date.now()
    async function onRead(fraction: number) {
      onProgress?.({ stage: 'reading', fraction })
      if (ledger !== current || ledger.rootUnchecked || Date.now() - savedAt < SAVE_EVERY_MILLISECONDS) return
      await cache.save(ledger)
      savedAt = Date.now()
    }
    const failures: unknown[] = []
    for (const node of await rank(nodes)) {
      for (let attempt = 0, outages = 0; attempt < ATTEMPTS_PER_NODE && outages < 2; attempt++) {
        if (attempt > 0) await sleep(RETRY_MILLISECONDS * 2 ** (attempt - 1), signal)
        try {
          return await catchUp(ledger, node, network, { signal, treeLater, onRead })
        } catch (error) {
          throwIfCancelled(signal)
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

  /** A snapshot only saves reading: it is checked like any logs, and dropped if it fails in any way. */
  async function syncFromSnapshot(options: EngineOptions) {
    try {
      const [node] = (await rank(nodes)) as [SyncNode]
      const ledger = await loadSnapshot(network, node.client, options)
      return ledger && { ledger, head: await syncFromAnyNode(ledger, options) }
    } catch {
      throwIfCancelled(options.signal)
      return undefined
    }
  }

  async function syncOrStartOver(kept: Ledger, options: EngineOptions) {
    if (kept.entries.length === 0 && !kept.checked && !options.chainOnly && !triedSnapshot) {
      const result = await syncFromSnapshot(options)
      triedSnapshot = true
      if (result) return result
    }
    const ledger = options.chainOnly && kept.fromSnapshot ? new Ledger(deployment) : kept
    try {
      return { ledger, head: await syncFromAnyNode(ledger, options) }
    } catch (error) {
      // A ledger that passed earlier checks can still lack a token or policy. Only a successful full read replaces it.
      if (!(error instanceof Mismatch) || !ledger.checked || triedFromScratch) throw error
      triedFromScratch = true
      const fresh = new Ledger(deployment)
      return { ledger: fresh, head: await syncFromAnyNode(fresh, options) }
    }
  }

  /** The ledger, checked against the contracts at the block given with it. It never returns an unchecked one. */
  async function sync(options: EngineOptions = {}) {
    current ??= await cache.load()
    const stateOf = ({ checked, joinHistory }: Ledger) => `${checked?.blockHash} ${joinHistory}`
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
  async function readAnew() {
    const fresh = new Ledger(deployment)
    await syncFromAnyNode(fresh, {})
    return async () => {
      current = fresh
      await cache.save(fresh)
    }
  }

  /** Stores how far the check of a snapshot has come. Like `sync`, it must not overlap another call. */
  const save = async () => current && !current.rootUnchecked && cache.save(current)

  return { sync, save, readAnew, request: failover(requests) }
}
