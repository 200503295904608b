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

const empty = () => ({ dispatches: new Map<Hex, Dispatch>(), delivered: new Set<Hex>() })

export type MailboxLog = ReturnType<typeof openMailboxLog>

/**
 * Returns a function that gives all that a mailbox sent and delivered from block `start` on. The logs are read
 * unfiltered, so the node does not learn which message is ours.
 */
export function openMailboxLog(side: Side, start: number) {
  const { client, mailbox, merkleTreeHook } = side
  const addresses = merkleTreeHook ? [mailbox, merkleTreeHook] : [mailbox]
  const reader = new LogReader(client.request as RpcRequest, { addresses, topics: topicsOf(MAILBOX) })
  let known = empty()
  let last: { number: bigint; hash: Hex } | undefined

  async function read() {
    const head = await client.getBlock()
    if (last && last.hash !== head.hash) {
      const same = await client.getBlock({ blockNumber: last.number }).catch(undefinedIfNotFound)
      if (same?.hash !== last.hash) [known, last] = [empty(), undefined]
    }
    for (let from = last ? Number(last.number) + 1 : start; from <= head.number; ) {
      const { logs, to } = await reader.read(from, Number(head.number))
      for (const log of orderedLogs(logs, addresses, MAILBOX)) {
        if (log.eventName === 'ProcessId') known.delivered.add(log.args.messageId)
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
      from = to + 1
    }
    last = head
    return known
  }
  return onceAtATime(() => onSide(side, read))
}
