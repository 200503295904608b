import type { Hex } from 'viem'
import { onceSuccessful } from '../../core/async.ts'
import { DAY } from '../../core/time.ts'
import { signedUpTo } from './checkpoints.ts'
import { type MailboxLog, openMailboxLog } from './mailbox-log.ts'
import { onSide, type Side } from './sides.ts'

export type MessageStage = 'sent' | 'signed' | 'delivered'

/** Starts are rounded down to this, so that transfers share their reading. */
const START_ROUNDING = 1024
/** A private transfer is looked for from this many days before today, or else from the first block. */
const WINDOW_DAYS = [1, 8, 64]
/** Two chains' clocks can differ by this much. */
const CLOCK_SKEW_SECONDS = 3600

const logs = new WeakMap<Side, Map<number, MailboxLog>>()

export function mailboxLogOf(side: Side, fromBlock: number): MailboxLog {
  const start = fromBlock - (fromBlock % START_ROUNDING)
  const ofSide = logs.get(side) ?? new Map<number, MailboxLog>()
  const log = ofSide.get(start) ?? openMailboxLog(side, start)
  logs.set(side, ofSide.set(start, log))
  return log
}

const windowStarts = new WeakMap<Side, Map<number, () => Promise<number>>>()

/**
 * The last multiple of `START_ROUNDING` before `time`. The blocks that it asks for depend on nothing else. It searches back
 * from the newest block, since a node may not have the oldest.
 */
async function findBlockBefore({ client }: Side, time: number): Promise<number> {
  const isBefore = async (multiple: number) =>
    multiple <= 0 || (await client.getBlock({ blockNumber: BigInt(multiple * START_ROUNDING) })).timestamp < time
  let found = Math.floor(Number(await client.getBlockNumber()) / START_ROUNDING)
  let step = 1
  for (; !(await isBefore(found)); step *= 2) found -= step
  // The last step back was half of `step`, and began at a block that is not before `time`.
  for (step /= 4; step >= 1; step /= 2) if (await isBefore(found + step)) found += step
  return Math.max(0, found) * START_ROUNDING
}

function windowStart(side: Side, time: number): Promise<number> {
  const ofSide = windowStarts.get(side) ?? new Map<number, () => Promise<number>>()
  const find = ofSide.get(time) ?? onceSuccessful(() => onSide(side, () => findBlockBefore(side, time)))
  windowStarts.set(side, ofSide.set(time, find))
  return find()
}

/** In Unix seconds, newest first. They are the same for everyone today. */
const windowTimes = () => WINDOW_DAYS.map((days) => (Math.floor(Date.now() / 1000 / DAY) - days) * DAY)

/** When the shortest window begins that holds a message sent at `time`. It is 0 for the whole chain. */
export const windowFor = (time: number) => windowTimes().find((start) => start <= time - CLOCK_SKEW_SECONDS) ?? 0

/** A block from before `time` that points to no transfer. */
export const blockBefore = (side: Side, time: number) => windowStart(side, windowFor(time))

/** The same end, read from a block that points to no transfer. */
export async function inSharedWindow({ side, fromBlock }: MessageEnd): Promise<MessageEnd> {
  for (const time of windowTimes()) {
    const start = await windowStart(side, time)
    if (start <= fromBlock) return { side, fromBlock: start }
  }
  return { side, fromBlock: 0 }
}

export interface MessageEnd {
  side: Side
  /** A block from before the message was sent. */
  fromBlock: number
}

/** All that a chain sent and delivered from `fromBlock` on, and how far its validator has signed. */
async function readMailbox({ side, fromBlock }: MessageEnd) {
  const [log, signed] = await Promise.all([mailboxLogOf(side, fromBlock)(), signedUpTo(side)])
  return { ...log, signed }
}

type Mailbox = Awaited<ReturnType<typeof readMailbox>>

/** The mailbox of the window that begins at `time`, as `windowFor` gives it. */
export const readWindow = async (side: Side, time: number) =>
  readMailbox({ side, fromBlock: await windowStart(side, time) })

/** Undefined if the origin has no such message, as after a reorg. Only the chains decide "delivered". */
export function stageIn(id: Hex, origin: Mailbox | undefined, destination: Pick<Mailbox, 'delivered'> | undefined) {
  if (destination?.delivered.has(id)) return 'delivered'
  const dispatch = origin?.dispatches.get(id)
  if (!origin || !dispatch) return undefined
  return (dispatch.index ?? Infinity) <= origin.signed ? 'signed' : 'sent'
}

/** Reads both ends of one message. The nodes see where each reading starts. */
export async function messageStage(
  id: Hex,
  origin: MessageEnd,
  destination: MessageEnd,
): Promise<MessageStage | undefined> {
  const arrived = await mailboxLogOf(destination.side, destination.fromBlock)()
  return stageIn(id, arrived.delivered.has(id) ? undefined : await readMailbox(origin), arrived)
}
