// What a sync leaves for later: the blocks that it skipped, and the check of a snapshot against the chain.
import type { Network } from '../chain/connection.ts'
import { LogReader } from '../chain/log-reader.ts'
import { batchingCalls } from '../chain/multicall.ts'
import { type RpcRequest, readerOf } from '../chain/rpc.ts'
import { sleepInBackground } from '../core/async.ts'
import type { LedgerEvent } from './events.ts'
import { labelLogs } from './label-logs.ts'
import type { BlockRange, Ledger, SkippedBlocks } from './ledger.ts'
import { countMissing, fillSkipped } from './skipped.ts'
import { areSame, eventsOf, isComparedLater } from './snapshot-check.ts'
import { spendAndTokenLogs } from './token-logs.ts'

/** The first pause lets the balance show before this competes for the node. */
const FIRST_PAUSE_MILLISECONDS = 1000
/** It leaves most of a free plan's rate to the requests that a user waits for. */
const PAUSE_MILLISECONDS = 200
const LONGEST_PAUSE_MILLISECONDS = 600_000
const SAVE_EVERY_MILLISECONDS = 3000

interface Actions {
  request: RpcRequest
  /** Runs a task while nothing else uses the ledger. */
  inTurn<T>(task: () => Promise<T>): Promise<T>
  /** Stores the ledger, with how far the reading has come. */
  save(): Promise<unknown>
  /** Replaces the ledger with one that is read from the chain alone. */
  readChain(): Promise<unknown>
}

/**
 * It reads every spend and every token's deployment, so the node learns nothing about the account. It lets a Node
 * process end between two requests, and goes on from there at the next start.
 */
export function createBackgroundReading(network: Network, { request, inTurn, save, readChain }: Actions) {
  const source = network.kind === 'tokens' ? spendAndTokenLogs(network.deployment) : labelLogs(network)
  const reader = new LogReader(request, source)
  const client = readerOf(network.hasMulticall ? batchingCalls(request) : request)
  /** Handed on from each range to its rest, so that the chain is asked once for a snapshot. */
  const missingIn = new WeakMap<BlockRange, number>()
  let current: Ledger | undefined
  let isRunning = false
  let isPaused = false
  let savedAt = 0

  async function readSkipped(ledger: Ledger, skipped: SkippedBlocks) {
    const range = await reader.read(skipped.from, skipped.to)
    // Unless a sync has changed the ledger meanwhile.
    await inTurn(async () => ledger.skipped === skipped && fillSkipped(ledger, source.parse(range.logs), range.to))
  }

  /**
   * The running hashes show that the ledger has every spend. If it has every token too, then only the blocks in which it
   * places them need reading.
   */
  async function checkSnapshot(ledger: Ledger, unchecked: BlockRange) {
    const isCompared = (event: LedgerEvent) => isComparedLater(event, ledger, network.kind)
    const missing = missingIn.get(unchecked) ?? (await countMissing(ledger, client, network))()
    const from = missing > 0 ? unchecked.from : ledger.findEvent(unchecked.from, isCompared)?.block
    const range = from !== undefined && from <= unchecked.to && (await reader.read(from, unchecked.to))
    if (ledger.uncheckedBlocks !== unchecked) return
    if (range) {
      const read = eventsOf(source, range.logs)
      if (!read || !areSame(read.filter(isCompared), ledger.eventsIn(from, range.to).filter(isCompared)))
        return readChain()
    }
    ledger.uncheckedBlocks = range && range.to < unchecked.to ? { from: range.to + 1, to: unchecked.to } : undefined
    if (ledger.uncheckedBlocks) missingIn.set(ledger.uncheckedBlocks, missing)
  }

  const hasWork = () => !!(current?.skipped ?? current?.uncheckedBlocks)

  async function readNextRange(ledger: Ledger) {
    // In turn, so that a snapshot that is still loading is not compared.
    const [skipped, unchecked] = await inTurn(async () => [ledger.skipped, ledger.uncheckedBlocks] as const)
    if (skipped) await readSkipped(ledger, skipped)
    else if (unchecked) await checkSnapshot(ledger, unchecked)
    if (hasWork() && Date.now() - savedAt < SAVE_EVERY_MILLISECONDS) return
    savedAt = Date.now()
    await inTurn(save)
  }

  async function run() {
    // The tree is hashed first, since nothing can be spent without it.
    if (isRunning || current?.rootUnchecked) return
    isRunning = true
    for (let pause = FIRST_PAUSE_MILLISECONDS; hasWork(); ) {
      await sleepInBackground(pause)
      if (isPaused) break
      pause = await readNextRange(current as Ledger).then(
        () => PAUSE_MILLISECONDS,
        () => Math.min(2 * (pause + FIRST_PAUSE_MILLISECONDS), LONGEST_PAUSE_MILLISECONDS),
      )
    }
    isRunning = false
  }

  return {
    /** Call this after each sync. It starts the reading if any is due. */
    follow(ledger: Ledger) {
      current = ledger
      void run()
    },
    setPaused(paused: boolean) {
      isPaused = paused
      void run()
    },
  }
}
