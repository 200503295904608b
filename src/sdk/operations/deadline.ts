import type { Connection } from '../chain/connection.ts'
import { chainTime } from '../chain/time.ts'
import type { Relayer } from '../service/relayer.ts'

/** Everyone's deadline is the next five-minute mark after a quarter of an hour, so that it tells nobody apart. */
const DEADLINE = { seconds: 900, rounding: 300, longest: 3600 }
/** What a quote must have left for a proof to be made in time. */
export const PROVING_SECONDS = 60

export async function relayedDeadline(connection: Connection, relayer: Relayer, signal?: AbortSignal): Promise<bigint> {
  const [ours, { chain, limits }] = await Promise.all([chainTime(connection.client), relayer.info(signal)])
  // The earlier of the two: this device's clock may run ahead, and a relayer must not lengthen a proof's life.
  const now = Math.floor(Math.min(ours, chain.time))
  const soonest = now + Math.max(DEADLINE.seconds, limits.minDeadlineSeconds + PROVING_SECONDS)
  const latest = now + Math.min(DEADLINE.longest, limits.maxDeadlineSeconds)
  return BigInt(Math.max(1, Math.min(Math.ceil(soonest / DEADLINE.rounding) * DEADLINE.rounding, latest)))
}
