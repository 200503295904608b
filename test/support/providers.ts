// Faults for `faultyProxy` that behave as real providers and nodes are documented to.
import { decodeFunctionData, multicall3Abi } from 'viem'
import { MULTICALL3 } from '../../src/sdk/chain/multicall.ts'

/** The contract reads that a request makes, alone or through Multicall3. */
export function readsIn({ method, params }) {
  if (method !== 'eth_call') return []
  if (params[0].to !== MULTICALL3) return [params[0]]
  const [calls] = decodeFunctionData({ abi: multicall3Abi, data: params[0].data }).args
  return calls.map(({ target, callData }) => ({ to: target, data: callData }))
}

/**
 * A free plan. It serves logs of `blocks` blocks at a time, in Alchemy's words. It refuses one request in `refuseEvery`
 * as QuickNode does above its rate, with HTTP 200.
 */
export function freeTier({ blocks = 10, refuseEvery = 25 } = {}) {
  let requests = 0
  return (call, forward) => {
    if (++requests % refuseEvery === 0)
      return { error: { code: -32007, message: '15/second request limit reached - reduce calls per second' } }
    const [filter] = call.params ?? []
    if (call.method !== 'eth_getLogs' || filter.toBlock - filter.fromBlock < blocks) return forward(call)
    const message = `Under the Free tier plan, you can make eth_getLogs requests with up to a ${blocks} block range. Based on your parameters, this block range should work: [${filter.fromBlock}, ${filter.fromBlock}].`
    return { status: 400, error: { code: -32600, message } }
  }
}

const STATE_METHODS = ['eth_call', 'eth_getCode', 'eth_getBalance', 'eth_getTransactionCount']

/** Geth with history expiry. It has dropped the blocks, logs and state before the block that `oldest` returns. */
export const pruned = (oldest) => (call, forward) => {
  const [first, second] = call.params ?? []
  const isOld = (block) => Number(block) < oldest()
  if (STATE_METHODS.includes(call.method) && isOld(second))
    return { error: { code: -32000, message: 'historical state is not available' } }
  const isGone =
    (call.method === 'eth_getLogs' && isOld(first.fromBlock)) ||
    (['eth_getBlockByNumber', 'eth_getBlockReceipts'].includes(call.method) && isOld(first))
  return isGone ? { error: { code: 4444, message: 'pruned history unavailable' } } : forward(call)
}
