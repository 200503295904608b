import { type Hex, numberToHex, type RpcLog } from 'viem'
import type { LogFilter } from './logs.ts'
import { isRateLimit, isTimeout, type RpcRequest } from './rpc.ts'

const WIDEST_SPAN = 1_000_000
const SUCCESSES_BEFORE_WIDENING = 8
const FAILURES_TOLERATED = 3

/**
 * Reads one node's logs in the widest ranges that it serves. It filters by contract, never by anything of the user's.
 */
export class LogReader<Source extends LogFilter> {
  readonly #request: RpcRequest
  readonly source: Source
  #span = WIDEST_SPAN
  #successes = 0
  #longestReply = 0
  /** The node may have silently truncated a reply with this many logs. */
  #suspectLength = Infinity

  constructor(request: RpcRequest, source: Source) {
    this.#request = request
    this.source = source
  }

  /** Call this after a mismatch. It assumes that the node truncates replies at the longest length seen so far. */
  suspectCutReplies() {
    if (this.#longestReply > 0) this.#suspectLength = this.#longestReply
  }

  /** The logs from block `from` up to a block `to` that is at most `last`. */
  async read(from: number, last: number): Promise<{ logs: RpcLog[]; to: number }> {
    for (let failures = 0; ; ) {
      const to = Math.min(last, from + this.#span - 1)
      const narrow = (divisor: number) => {
        this.#span = Math.ceil((to - from + 1) / divisor)
        this.#successes = 0
      }
      try {
        const logs = await this.#getLogs(from, to, this.source.onlyTopics ? [this.source.topics] : undefined)
        if (logs.length < this.#suspectLength) {
          if (++this.#successes >= SUCCESSES_BEFORE_WIDENING) this.#span = Math.min(2 * this.#span, WIDEST_SPAN)
          return { logs, to }
        }
        if (from === to) return { logs: await this.#getLogsByEvent(from), to }
        narrow(2)
      } catch (error) {
        // Nodes word their limits in many ways, so any refusal of a range is taken as one.
        const hopeless = from === to || isTimeout(error)
        if (isRateLimit(error)) throw error
        if (hopeless && ++failures === FAILURES_TOLERATED) {
          if (from !== to || isTimeout(error)) throw error
          return { logs: await this.#getLogsByEvent(from), to }
        }
        narrow(isTimeout(error) ? 16 : 2)
      }
    }
  }

  async #getLogs(from: number, to: number, topics?: (Hex | Hex[])[]): Promise<RpcLog[]> {
    const filter = { address: this.source.addresses, fromBlock: numberToHex(from), toBlock: numberToHex(to), topics }
    const logs = (await this.#request({ method: 'eth_getLogs', params: [filter] })) as RpcLog[]
    this.#longestReply = Math.max(this.#longestReply, logs.length)
    return logs.filter((log) => Number(log.blockNumber) >= from && Number(log.blockNumber) <= to)
  }

  /** The only way left to split a block that holds more logs than one reply. */
  async #getLogsByEvent(block: number): Promise<RpcLog[]> {
    const replies: RpcLog[][] = []
    for (const topic of this.source.topics) replies.push(await this.#getLogs(block, block, [topic]))
    return replies.flat()
  }
}
