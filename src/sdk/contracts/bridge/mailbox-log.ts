import { type Hex, keccak256 } from 'viem'
import { undefinedIfNotFound } from '../../chain/follow.ts'
import { LogReader } from '../../chain/log-reader.ts'
import { orderedLogs, topicsOf } from '../../chain/logs.ts'
import type { RpcRequest } from '../../chain/rpc.ts'
import { onceAtATime } from '../../core/async.ts'
import { MAILBOX } from './hyperlane.ts'
import { onSide, type Side } from './sides.ts'

export interface Dispatch {
  id: Hex
  message: Hex
  block: number
  transaction: Hex
  /** Its place in the tree that validators sign. */
  index?: number
}

/** How far a reading came while `head` was the newest block. */
interface Reading {
  head: { number: bigint; hash: Hex }
  readTo: number
}

/** A reorg that is deeper than this many readings starts the log anew. */
const READINGS_KEPT = 32

export type MailboxLog = ReturnType<typeof openMailboxLog>

/**
 * Returns a function that gives all that a mailbox sent and delivered from block `start` on. The logs are read
 * unfiltered, so the node does not learn which message is ours.
 */
export function openMailboxLog(side: Side, start: number) {
  const { client, mailbox, merkleTreeHook } = side
  const addresses = merkleTreeHook ? [mailbox, merkleTreeHook] : [mailbox]
  const reader = new LogReader(client.request as RpcRequest, { addresses, topics: topicsOf(MAILBOX) })
  /** `delivered` has the block of each delivery. */
  const known = { dispatches: new Map<Hex, Dispatch>(), delivered: new Map<Hex, number>() }
  const readings: Reading[] = []

  /** Forgets what a reorg has undone, and returns the last block that still counts as read. */
  async function rewind(head: Reading['head']): Promise<number> {
    for (let last = readings.at(-1); last && last.head.hash !== head.hash; last = readings.at(-1)) {
      const same = await client.getBlock({ blockNumber: last.head.number }).catch(undefinedIfNotFound)
      if (same?.hash === last.head.hash) break
      readings.pop()
      const readTo = readings.at(-1)?.readTo ?? start - 1
      for (const [id, { block }] of known.dispatches) if (block > readTo) known.dispatches.delete(id)
      for (const [id, block] of known.delivered) if (block > readTo) known.delivered.delete(id)
    }
    return readings.at(-1)?.readTo ?? start - 1
  }

  async function read() {
    const { number, hash } = await client.getBlock()
    const head = { number, hash }
    const reading = { head, readTo: await rewind(head) }
    if (readings.at(-1)?.head.hash === hash) readings.pop()
    readings.push(reading)
    if (readings.length > READINGS_KEPT) readings.shift()
    // A long log is read in many ranges, and a failure must not lose the earlier ones.
    for (let from = reading.readTo + 1; from <= head.number; ) {
      const { logs, to } = await reader.read(from, Number(head.number))
      for (const log of orderedLogs(logs, addresses, MAILBOX)) {
        if (log.eventName === 'ProcessId') known.delivered.set(log.args.messageId, Number(log.blockNumber))
        if (log.eventName === 'InsertedIntoTree')
          Object.assign(known.dispatches.get(log.args.messageId) ?? {}, { index: log.args.index })
        if (log.eventName !== 'Dispatch') continue
        const id = keccak256(log.args.message)
        known.dispatches.set(id, {
          id,
          message: log.args.message,
          block: Number(log.blockNumber),
          transaction: log.transactionHash,
        })
      }
      reading.readTo = to
      from = to + 1
    }
    return known
  }
  return onceAtATime(() => onSide(side, read))
}
