import type { RpcBlock } from 'viem'
import { unlessUnsupported } from '../chain/calibration.ts'
import type { RpcRequest } from '../chain/rpc.ts'
import type { Ledger } from '../sync/ledger.ts'

/** For a node that names no `safe` block. Ethereum's lies between 32 and 64 blocks back. */
const FALLBACK_DEPTH = 64
const ASK_EVERY_MILLISECONDS = 15_000

/**
 * Returns a function that gives a block up to which a reorg is no longer expected. When it asks the node depends on the
 * whole pool, and never on an account.
 */
export function createSettledBlock(request: RpcRequest, confirmations: number | undefined) {
  let safe: number | undefined
  let lacksSafe = false
  let askedAt = -Infinity
  return async (ledger: Ledger, head: number): Promise<number> => {
    if (confirmations !== undefined) return head - confirmations
    const newest = ledger.entries.at(-1)?.event.block ?? -1
    if (newest > (safe ?? -1) && performance.now() - askedAt >= ASK_EVERY_MILLISECONDS) {
      askedAt = performance.now()
      try {
        const block = await unlessUnsupported(request({ method: 'eth_getBlockByNumber', params: ['safe', false] }))
        lacksSafe = !block
        if (block) safe = Number((block as RpcBlock).number)
      } catch {
        // The balance does not wait for this. What is not known to be settled stays confirming.
      }
    }
    return safe ?? (lacksSafe ? head - FALLBACK_DEPTH : -1)
  }
}
