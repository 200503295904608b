// Sends several `eth_call`s as one request, through Multicall3.
import { type Address, decodeFunctionResult, encodeFunctionData, type Hex, keccak256, parseAbi } from 'viem'
import { sleep } from '../core/async.ts'
import type { RpcRequest } from './rpc.ts'

export const MULTICALL3: Address = '0xcA11bde05977b3631167028862bE2a173976CA11'
const CODE_HASH = '0xd5c15df687b16f2ff992fc8d767b4216323184a2bbc6ee2f9c398c318e770891'
const MOST_CALLS = 100

const abi = parseAbi([
  'function aggregate3((address target, bool allowFailure, bytes callData)[]) returns ((bool success, bytes data)[])',
])

/** The code is checked, because the key that deploys to this address has leaked, and a new chain may have other code there. */
export async function hasMulticall(request: RpcRequest): Promise<boolean> {
  const code = await request({ method: 'eth_getCode', params: [MULTICALL3, 'latest'] })
  return keccak256(code as Hex) === CODE_HASH
}

interface Read {
  to: Address
  data: Hex
}

/** Undefined where there is nothing to gain, or Multicall3 was not deployed yet at that block. */
async function aggregate(request: RpcRequest, reads: Read[], block: unknown) {
  if (reads.length === 1) return undefined
  const calls = reads.map(({ to, data }) => ({ target: to, allowFailure: true, callData: data }))
  const call = { to: MULTICALL3, data: encodeFunctionData({ abi, args: [calls] }) }
  const data = (await request({ method: 'eth_call', params: [call, block] })) as Hex
  return data === '0x' ? undefined : decodeFunctionResult({ abi, data })
}

/**
 * Joins the plain reads of one block that are asked for at the same moment. Use it only with the deployment's own
 * contracts: one that used up the gas would make the others fail.
 */
export function batchingCalls(request: RpcRequest): RpcRequest {
  const open = new Map<unknown, { reads: Read[]; results: ReturnType<typeof aggregate> }>()

  function batchAt(block: unknown) {
    const waiting = open.get(block)
    if (waiting && waiting.reads.length < MOST_CALLS) return waiting
    const reads: Read[] = []
    const results = sleep(0).then(() => {
      if (open.get(block)?.reads === reads) open.delete(block)
      return aggregate(request, reads, block)
    })
    open.set(block, { reads, results })
    return { reads, results }
  }

  return async (call) => {
    const [read, block] = (call.params ?? []) as [Read & { from?: Address }, unknown]
    if (call.method !== 'eth_call' || read.from) return request(call)
    const { reads, results } = batchAt(block)
    const position = reads.push(read) - 1
    const result = (await results)?.[position]
    if (!result) return request(call)
    if (!result.success) throw Object.assign(new Error('execution reverted'), { code: 3, data: result.data })
    return result.data
  }
}
