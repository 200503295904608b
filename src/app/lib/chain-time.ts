import type { PoolView } from '../../sdk/client/internal/accounts.ts'

/** An idle chain's newest block is old, and a test chain's can be ahead of the clock. */
export const nowIn = ({ time }: Pick<PoolView, 'time'>) => Math.max(time, Math.floor(Date.now() / 1000))
