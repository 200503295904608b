// Waits for what a relayer has. The RPC node is never asked about it, and sees the same reads wherever it lands.
import type { Hex } from 'viem'
import type { GhostError } from '../../protocol/error.ts'
import { chainTime } from '../chain/time.ts'
import type { Relayer } from '../service/relayer.ts'
import type { RunOptions } from './progress.ts'
import type { Session } from './session.ts'

const POLLS_BETWEEN_QUESTIONS = 6
const FAILURES_TOLERATED = 5

interface Wait {
  session: Session
  options: RunOptions
  /** It must read the account with `onBeat`. */
  isSettled(): Promise<boolean>
}

/** Looks at each of the scanner's steady readings until `isOver`, which is given the time of the last one's block. */
export async function landsBefore(
  { session, options, isSettled }: Wait,
  isOver: (poll: number, blockTime: number) => Promise<boolean> | boolean,
) {
  const { signal, pollInterval: beat = 700 } = options
  for (let poll = 1, failures = 0, blockTime = 0; ; poll++) {
    try {
      const over = await isOver(poll, blockTime)
      blockTime = (await session.scanner.pool({ signal, beat })).time
      if (await isSettled()) return true
      if (over) return false
      failures = 0
    } catch (error) {
      if (signal?.aborted || !(error as GhostError).retryable || ++failures === FAILURES_TOLERATED) throw error
    }
  }
}

/** Waits until the relayer's transaction has landed, its deadline has passed, or the relayer says that it failed. */
export async function followRelayed(wait: Wait, relayer: Relayer, hash: Hex, deadline: bigint) {
  const { client } = wait.session.connection
  const asking = new AbortController()
  let saidFailed = false
  /** By this device's clock. An idle chain has no new block to show that the deadline has passed. */
  let expiresAt = 0
  async function isOver(poll: number, blockTime: number) {
    // Only a hint to stop waiting, and not waited for: a silent relayer must not hold up the look at the chain.
    if (poll % POLLS_BETWEEN_QUESTIONS === 0)
      relayer.status(hash, asking.signal).then(
        (status) => {
          saidFailed ||= status === 'failed'
        },
        () => {},
      )
    if (saidFailed || blockTime > deadline) return true
    // Asked at the start and when it is due. Regular questions would stop at the landing.
    if (Date.now() < expiresAt) return false
    const left = Number(deadline) - (await chainTime(client))
    expiresAt = Date.now() + 1000 * (left + 1)
    return left < 0
  }
  const hasLanded = await landsBefore(wait, isOver).finally(() => asking.abort())
  return hasLanded ? 'landed' : saidFailed ? 'failed' : 'expired'
}
