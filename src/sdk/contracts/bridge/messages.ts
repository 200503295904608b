import type { Hex } from 'viem'
import * as z from 'zod/mini'
import { DAY } from '../../core/time.ts'
import { requestJson } from '../../service/request.ts'
import { type MailboxLog, openMailboxLog } from './mailbox-log.ts'
import { onSide, type Side } from './sides.ts'

export type MessageStage = 'sent' | 'signed' | 'delivered'

const CHECKPOINT_MILLISECONDS = 4000
/** Starts are rounded down to this, so that transfers share their reading and a start points to none of them. */
const START_ROUNDING = 1024

const logs = new WeakMap<Side, Map<number, MailboxLog>>()

export function mailboxLogOf(side: Side, fromBlock: number): MailboxLog {
  const start = fromBlock - (fromBlock % START_ROUNDING)
  const ofSide = logs.get(side) ?? new Map<number, MailboxLog>()
  const log = ofSide.get(start) ?? openMailboxLog(side, start)
  logs.set(side, ofSide.set(start, log))
  return log
}

/** A block from the day before `time`: for a message whose start on this chain was not written down. */
export function blockBefore(side: Side, time: number): Promise<number> {
  const target = (Math.floor(Math.min(time, Date.now() / 1000) / DAY) - 1) * DAY
  return onSide(side, async () => {
    let [low, high] = [0, Number(await side.client.getBlockNumber())]
    while (high - low > START_ROUNDING) {
      const middle = Math.floor((low + high) / 2)
      if ((await side.client.getBlock({ blockNumber: BigInt(middle) })).timestamp < target) low = middle
      else high = middle
    }
    return low
  })
}

/** The newest index that the validator has signed. It is asked for no message in particular. */
async function signedUpTo({ checkpointUrl }: Side): Promise<number> {
  if (!checkpointUrl) return -1
  const validator = { name: 'validator', url: checkpointUrl, timeout: CHECKPOINT_MILLISECONDS }
  return requestJson(validator, '/checkpoint_latest_index.json', z.int(), { attempts: 1 }).catch(() => -1)
}

export interface MessageEnd {
  side: Side
  /** A block from before the message was sent. */
  fromBlock: number
}

/** Undefined if the origin has no such message, as after a reorg. Only the chains decide "delivered". */
export async function messageStage(
  id: Hex,
  origin: MessageEnd,
  destination: MessageEnd,
): Promise<MessageStage | undefined> {
  if ((await mailboxLogOf(destination.side, destination.fromBlock)()).delivered.has(id)) return 'delivered'
  const dispatch = (await mailboxLogOf(origin.side, origin.fromBlock)()).dispatches.get(id)
  if (!dispatch) return undefined
  return (dispatch.index ?? Infinity) <= (await signedUpTo(origin.side)) ? 'signed' : 'sent'
}
