import { type Hex, numberToHex } from 'viem'
import { type ChainReader, isPruned } from './rpc.ts'

/** Undefined for a block that the node has not reached yet, or has dropped. */
export async function hashOfBlock(client: Pick<ChainReader, 'request'>, block: number): Promise<Hex | undefined> {
  const asking = client.request({ method: 'eth_getBlockByNumber', params: [numberToHex(block), false] })
  const found = await asking.catch((error) => (isPruned(error) ? null : Promise.reject(error)))
  return found?.hash ?? undefined
}

/** Every node keeps this many blocks. */
const BLOCKS_KEPT = 128

/**
 * Whether the chain that ends at `head` still has this block. One that the node has dropped is final. Undefined if the
 * node lacks a recent one, because it lags or the chain has become shorter.
 */
export async function isCanonical(client: Pick<ChainReader, 'request'>, block: number, hash: Hex, head: number) {
  const found = await hashOfBlock(client, block)
  if (found) return found === hash
  return block < head - BLOCKS_KEPT || undefined
}
