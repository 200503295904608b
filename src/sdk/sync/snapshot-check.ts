// `history` does not cover a spend's recipient or fee. A snapshot that misstates one would hide money that waits in a
// forwarder, so its spends are compared with the chain's logs afterwards.

import type { Network } from '../chain/connection.ts'
import { LogReader } from '../chain/log-reader.ts'
import type { RpcRequest } from '../chain/rpc.ts'
import { sleepInBackground } from '../core/async.ts'
import { type LedgerEvent, Mismatch } from './events.ts'
import type { Ledger } from './ledger.ts'
import { spendAndTokenLogs } from './token-logs.ts'

/** The first pause lets the balance show before the check competes for the node. */
const FIRST_PAUSE_MILLISECONDS = 1000
const LONGEST_PAUSE_MILLISECONDS = 600_000
const SAVE_EVERY_MILLISECONDS = 3000

/** The fields that must match. Times are left out, since not every node gives them. */
function factsOf(event: LedgerEvent): string | [] {
  const place = [event.block, event.blockHash, event.transaction]
  if (event.kind === 'token') return [...place, event.address, event.deployer].join()
  if (event.kind !== 'spend') return []
  const { nullifier, token, recipient, relayer, fee, gasDrop } = event
  return [...place, nullifier, token, recipient, relayer, fee, gasDrop].join()
}

/** A reply that was cut short counts as a difference too: the full reading knows how to handle such a node. */
function agrees(inLedger: LedgerEvent[], parseLogs: () => LedgerEvent[]): boolean {
  try {
    return inLedger.flatMap(factsOf).join() === parseLogs().flatMap(factsOf).join()
  } catch (error) {
    if (error instanceof Mismatch) return false
    throw error
  }
}

interface Actions {
  request: RpcRequest
  /** Stores the ledger, with how far the check has come. */
  save(): Promise<unknown>
  /** Replaces the ledger with one that is read from the chain alone. */
  readChain(): Promise<unknown>
}

/**
 * Returns a function to call with the ledger after each sync, which starts the check if it is due. The check reads
 * every spend and every token's deployment, so the node learns nothing about the account. It runs in the background,
 * lets a Node process end between two requests, and goes on from there at the next start.
 */
export function createSnapshotCheck({ deployment }: Network, { request, save, readChain }: Actions) {
  const reader = new LogReader(request, spendAndTokenLogs(deployment))
  let current: Ledger | undefined
  let isRunning = false
  let savedAt = 0

  async function checkNextRange(ledger: Ledger) {
    const unchecked = ledger.uncheckedBlocks
    if (!unchecked) return
    const { logs, to } = await reader.read(unchecked.from, unchecked.to)
    // A reorg has rewound the ledger meanwhile.
    if (ledger.uncheckedBlocks !== unchecked) return
    if (!agrees(ledger.eventsIn(unchecked.from, to), () => reader.source.parse(logs))) return readChain()
    ledger.uncheckedBlocks = to < unchecked.to ? { from: to + 1, to: unchecked.to } : undefined
    if (ledger.uncheckedBlocks && Date.now() - savedAt < SAVE_EVERY_MILLISECONDS) return
    savedAt = Date.now()
    await save()
  }

  async function run() {
    isRunning = true
    for (let pause = FIRST_PAUSE_MILLISECONDS; current?.uncheckedBlocks; ) {
      await sleepInBackground(pause)
      pause = await checkNextRange(current).then(
        () => 0,
        () => Math.min(2 * (pause + FIRST_PAUSE_MILLISECONDS), LONGEST_PAUSE_MILLISECONDS),
      )
    }
    isRunning = false
  }

  return (ledger: Ledger) => {
    current = ledger
    // Let the tree be hashed first, since nothing can be spent without it.
    if (!isRunning && !ledger.rootUnchecked) void run()
  }
}
