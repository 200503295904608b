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

/** A block that was on the chain during a reading. While it still is, so is all that was read up to it. */
interface Anchor {
  number: bigint
  hash: Hex
}

/** This many of the newest anchors are kept, and of the older ones one in every `ANCHOR_SPACING` blocks. */
const RECENT_ANCHORS = 32
const ANCHOR_SPACING = 256n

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
  let anchors: Anchor[] = []
  let readTo = start - 1

  const blockAt = (blockNumber: bigint) => client.getBlock({ blockNumber }).catch(undefinedIfNotFound)

  /** Forgets what came after the newest anchor that the node has. A node that lags looks like a reorg, and costs as little. */
  async function rewind(head: Anchor) {
    for (let last = anchors.at(-1); last && last.hash !== head.hash; last = anchors.at(-1)) {
      if (last.number < head.number && (await blockAt(last.number))?.hash === last.hash) break
      anchors.pop()
      readTo = Math.max(start - 1, Math.min(readTo, Number(anchors.at(-1)?.number ?? -1)))
      for (const [id, { block }] of known.dispatches) if (block > readTo) known.dispatches.delete(id)
      for (const [id, block] of known.delivered) if (block > readTo) known.delivered.delete(id)
    }
  }

  async function anchorAt(head: Anchor) {
    // Without an anchor well below the first head, losing that one block would undo the whole first reading.
    const below = head.number - ANCHOR_SPACING
    const deep = anchors.length === 0 && below > start ? await blockAt(below) : undefined
    if (deep) anchors.push({ number: deep.number, hash: deep.hash })
    if (anchors.at(-1)?.hash !== head.hash) anchors.push(head)
    anchors = anchors.filter(({ number }, at, all) => {
      const before = all[at - 1]
      return !before || at >= all.length - RECENT_ANCHORS || number - before.number >= ANCHOR_SPACING
    })
  }

  async function read() {
    const { number, hash } = await client.getBlock()
    await rewind({ number, hash })
    await anchorAt({ number, hash })
    // A long log is read in many ranges, and a failure must not lose the earlier ones.
    while (readTo < number) {
      const { logs, to } = await reader.read(readTo + 1, Number(number))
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
      readTo = to
    }
    return known
  }
  return onceAtATime(() => onSide(side, read))
}
