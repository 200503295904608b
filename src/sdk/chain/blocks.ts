import { type Hex, numberToHex } from 'viem'
import { type ChainReader, isPruned } from './rpc.ts'

/** Undefined for a block that the node has not reached yet, or has dropped. */
export async function hashOfBlock(client: Pick<ChainReader, 'request'>, block: number): Promise<Hex | undefined> {
  const asking = client.request({ method: 'eth_getBlockByNumber', params: [numberToHex(block), false] })
  const found = await asking.catch((error) => (isPruned(error) ? null : Promise.reject(error)))
  return found?.hash ?? undefined
}
