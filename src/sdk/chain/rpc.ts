import { createClient, createPublicClient, custom, http, type PublicClient } from 'viem'
import { getBlock, getBlockNumber, readContract } from 'viem/actions'
import { GhostError } from '../../protocol/error.ts'
import type { ChainSettings } from '../config/deployment.ts'
import { onceSuccessful, sleep } from '../core/async.ts'
import { causesOf } from '../core/errors.ts'
import { withoutUrls } from '../core/redact.ts'

export interface RpcOptions {
  /** How long one request may take, in milliseconds. */
  timeout?: number
  /** A node to use in place of the deployment's. A network that has one cannot go to a worker. */
  request?: RpcRequest
}

export type RpcRequest = (call: { method: string; params?: unknown }) => Promise<unknown>

const RATE_LIMIT_RETRIES = 7
const LONGEST_WAIT_MILLISECONDS = 10_000

export const isTimeout = (error: unknown) => causesOf(error).some((link) => link.name === 'TimeoutError')

/** QuickNode's code, which comes with HTTP 200. */
const REQUEST_LIMIT_REACHED = -32007
const RATE_LIMIT_WORDS = /rate.?limit|too many requests|request (limit reached|rate exceeded)|compute units per second/i

export function isRateLimit(error: unknown): boolean {
  // A token can revert with these very words.
  if (isChainVerdict(error)) return false
  return causesOf(error).some(
    ({ status, code, details }) =>
      status === 429 || code === 429 || code === REQUEST_LIMIT_REACHED || RATE_LIMIT_WORDS.test(String(details)),
  )
}

/** Whether the node has dropped the old blocks that were asked for. 4444 is the code of EIP-4444. */
export const isPruned = (error: unknown) =>
  causesOf(error).some(({ code, details }) => code === 4444 || /\bpruned\b/i.test(String(details)))

function rateLimitWait(error: unknown, attempt: number): number {
  const headers = causesOf(error).find((link) => link.headers)?.headers as Headers | undefined
  return Math.min(Number(headers?.get('retry-after')) * 1000 || 150 * 2 ** attempt, LONGEST_WAIT_MILLISECONDS)
}

/** Sends requests to one URL, once each. Its errors do not hold the URL. */
export function httpNode(url: string, timeout: number): RpcRequest {
  const { request } = http(url, { retryCount: 0, timeout })({})
  return (call) => (request as RpcRequest)(call).catch((error) => Promise.reject(withoutUrls(error, url)))
}

/** One RPC URL. It waits out rate limits, and is used only once it has shown the right chain id. */
function openNode(url: string, chainId: number, { timeout = 8000, request }: RpcOptions): RpcRequest {
  const send = request ?? httpNode(url, timeout)
  /** New requests wait too, since they would use up the allowance that the refused ones wait for. */
  let pause: Promise<void> | undefined
  const patiently: RpcRequest = async (call) => {
    for (let attempt = 0; ; attempt++) {
      await pause
      try {
        return await send(call)
      } catch (error) {
        if (attempt === RATE_LIMIT_RETRIES || !isRateLimit(error)) throw request ? withoutUrls(error) : error
        pause = sleep(rateLimitWait(error, attempt))
      }
    }
  }
  const checkChain = onceSuccessful(async () => {
    const actual = Number(await patiently({ method: 'eth_chainId' }))
    if (actual === chainId) return
    // Only the host: a URL's path often holds an API key.
    throw new GhostError(
      'CONFIG_INVALID',
      `Wrong chain id: the settings say ${chainId}, but ${request ? 'your client' : `the node at ${new URL(url).host}`} is on chain ${actual}.`,
    )
  })
  return async (call) => {
    await checkChain()
    return patiently(call)
  }
}

export function openNodes({ chainConfig }: ChainSettings, options: RpcOptions = {}): RpcRequest[] {
  return chainConfig.rpcUrls.slice(0, options.request && 1).map((url) => openNode(url, chainConfig.chainId, options))
}

/** Whether the chain itself rejected the call. Every node would say the same, so there is no point in failing over. */
const isChainVerdict = (error: unknown) =>
  causesOf(error).some(
    (link) =>
      link.code === 3 || /revert|insufficient funds|nonce too|underpriced|already known/i.test(String(link.details)),
  )

/** Moves to the next node when one fails, and stays there, so that a dead node costs one time-out and not one a call. */
export function failover(nodes: RpcRequest[]): RpcRequest {
  let current = 0
  return async (call) => {
    const failures: unknown[] = []
    const first = current
    // Try each node twice, since one lost request does not mean that a node is down.
    for (let attempt = 0; attempt < 2 * nodes.length; attempt++) {
      const index = (first + attempt) % nodes.length
      try {
        const result = await (nodes[index] as RpcRequest)(call)
        current = index
        return result
      } catch (error) {
        if (isChainVerdict(error)) throw error
        failures.push(error)
      }
    }
    throw failures.find((failure) => failure instanceof GhostError) ?? failures[0]
  }
}

// Without CCIP-Read, no contract or node can make the page fetch a URL of its choice.
const settingsFor = (request: RpcRequest) => ({
  transport: custom({ request }, { retryCount: 0 }),
  cacheTime: 0,
  ccipRead: false as const,
})

export const clientOf = (request: RpcRequest): PublicClient => createPublicClient(settingsFor(request))

export type ChainReader = Pick<PublicClient, 'request' | 'getBlock' | 'getBlockNumber' | 'readContract'>

/** Only what a sync needs, which keeps most of viem out of the scanner's script. */
export function readerOf(request: RpcRequest): ChainReader {
  const client = createClient(settingsFor(request))
  return {
    request: client.request,
    getBlock: (parameters) => getBlock(client, parameters),
    getBlockNumber: (parameters) => getBlockNumber(client, parameters),
    readContract: (parameters) => readContract(client, parameters),
  }
}
