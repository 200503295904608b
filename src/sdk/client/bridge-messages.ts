import type { Hex } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { inSharedWindow, type MessageEnd, messageStage } from '../contracts/bridge/messages.ts'
import { type Bridge, sideOf } from '../contracts/bridge/sides.ts'
import { cancellable, sleep } from '../core/async.ts'
import type { BridgeMessage, BridgeOptions } from './bridge-types.ts'

const POLL_MILLISECONDS = 1000
/** A node that is a block behind does not know a new message either. */
const ABSENCES_TOLERATED = 3

export function sentMessage(id: Hex, ...ends: readonly [MessageEnd, MessageEnd]): BridgeMessage {
  const endOf = ({ side, fromBlock }: MessageEnd) => ({ domain: side.domain, fromBlock })
  return { id, stage: 'sent', origin: endOf(ends[0]), destination: endOf(ends[1]) }
}

/**
 * Returns the message once it is delivered, or at once without `wait`; undefined if a reorg has removed it. The money
 * is on its way whatever fails here, so a chain that does not answer only makes the wait longer.
 */
export async function watchMessage(
  bridge: Bridge,
  message: BridgeMessage,
  { wait = true, signal, onMessage }: BridgeOptions & { wait?: boolean },
): Promise<BridgeMessage | undefined> {
  const endOf = ({ domain, fromBlock }: BridgeMessage['origin']) => ({ side: sideOf(bridge, domain), fromBlock })
  const widen = async (end: MessageEnd) => (message.isPrivate ? inSharedWindow(end) : end)
  const read = async () =>
    messageStage(message.id, await widen(endOf(message.origin)), await widen(endOf(message.destination)))
  let known: BridgeMessage | undefined
  for (let absences = 0; absences < ABSENCES_TOLERATED; await sleep(POLL_MILLISECONDS, signal)) {
    const reading = read().catch(() => (known ?? message).stage)
    const stage = await cancellable(reading, signal)
    absences = stage ? 0 : absences + 1
    if (!stage) continue
    if (stage !== known?.stage) {
      known = { ...message, stage }
      onMessage?.(known)
    }
    if (stage === 'delivered' || !wait) return known
  }
}

export async function followMessage(...args: Parameters<typeof watchMessage>): Promise<BridgeMessage> {
  const message = await watchMessage(...args)
  if (message) return message
  throw new GhostError(
    'TRANSACTION_DROPPED',
    'The chain does not show this message. A reorg may have undone its transaction, or given it another id.',
    { retryable: true },
  )
}
