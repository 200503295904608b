import { type Hex, numberToHex, type RpcLog } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { type LogSpan, spanOf } from './log-span.ts'
import type { LogFilter } from './logs.ts'
import { isPruned, isRateLimit, isTimeout, type RpcRequest } from './rpc.ts'

const FAILURES_TOLERATED = 3
/** Free plans allow 10 to 25 requests a second. */
const REQUESTS_AT_ONCE = 4

/** The logs of the blocks up to `to`. */
export interface LogRange {
  logs: RpcLog[]
  to: number
}

const lacksOldLogs = (cause: unknown) =>
  new GhostError(
    'RPC_UNAVAILABLE',
    'The network node has dropped the old logs that this needs. Use one that keeps them.',
    {
      retryable: true,
      cause,
    },
  )

/**
 * Reads one node's logs in the widest ranges that it serves. It filters by contract, never by anything of the user's.
 */
export class LogReader<Source extends LogFilter> {
  readonly #request: RpcRequest
  readonly #span: LogSpan
  readonly source: Source
  #longestReply = 0
  /** The node may have silently truncated a reply with this many logs. */
  #suspectLength = Infinity

  constructor(request: RpcRequest, source: Source) {
    this.#request = request
    this.#span = spanOf(request)
    this.source = source
  }

  /** About how many requests this many blocks take. */
  requestsFor(blocks: number): number {
    return Math.ceil(blocks / this.#span.width)
  }

  /** Call this after a mismatch. It assumes that the node truncates replies at the longest length seen so far. */
  suspectCutReplies() {
    if (this.#longestReply > 0) this.#suspectLength = this.#longestReply
  }

  /** The logs from block `from` up to a block `to` that is at most `last`. */
  read(from: number, last: number): Promise<LogRange> {
    return this.#readAtMost(from, this.#endOfRange(from, last))
  }

  /** All the logs from block `from` to `last`, in order. The first request shows the node's limit; the rest overlap. */
  async *ranges(from: number, last: number): AsyncGenerator<LogRange> {
    const parts: { from: number; to: number; reply?: Promise<LogRange> }[] = from <= last ? [{ from, to: last }] : []
    for (let atOnce = 1; parts[0]; atOnce = REQUESTS_AT_ONCE) {
      for (const [at, part] of parts.entries()) {
        if (at === atOnce) break
        if (part.reply) continue
        const to = this.#endOfRange(part.from, part.to)
        if (to < part.to) parts.splice(at + 1, 0, { from: to + 1, to: part.to })
        part.to = to
        part.reply = this.#readAtMost(part.from, to)
        // The caller may stop before it awaits this one.
        part.reply.catch(() => {})
      }
      const part = parts[0]
      const range = await (part.reply as Promise<LogRange>)
      parts.splice(0, 1, ...(range.to < part.to ? [{ from: range.to + 1, to: part.to }] : []))
      yield range
    }
  }

  #endOfRange(from: number, last: number) {
    return Math.min(last, from + this.#span.next() - 1)
  }

  async #readAtMost(from: number, last: number): Promise<LogRange> {
    const widthBefore = this.#span.width
    for (let failures = 0, to = last; ; to = Math.min(to, from + this.#span.width - 1)) {
      const width = to - from + 1
      try {
        const { onlyTopics, topics } = this.source
        const logs = await this.#getLogs(from, to, onlyTopics ? topics : undefined)
        if (logs.length < this.#suspectLength) {
          this.#span.served(width)
          return { logs, to }
        }
        if (from === to) return { logs: await this.#getLogsByEvent(from), to }
        this.#span.failed(width, 2)
      } catch (error) {
        if (isRateLimit(error)) throw error
        if (isPruned(error)) throw lacksOldLogs(error)
        // Nodes word their limits in many ways, so any other refusal of a range is taken as one.
        const hopeless = from === to || isTimeout(error)
        if (hopeless && ++failures === FAILURES_TOLERATED) {
          if (from === to) this.#span.restore(widthBefore)
          if (from !== to || isTimeout(error)) throw error
          return { logs: await this.#getLogsByEvent(from), to }
        }
        this.#span.failed(width, isTimeout(error) ? 16 : 2, error)
      }
    }
  }

  async #getLogs(from: number, to: number, events?: Hex | Hex[]): Promise<RpcLog[]> {
    const { addresses, indexed = [] } = this.source
    const topics = events && [events, ...indexed]
    const filter = { address: addresses, fromBlock: numberToHex(from), toBlock: numberToHex(to), topics }
    const logs = (await this.#request({ method: 'eth_getLogs', params: [filter] })) as RpcLog[]
    this.#longestReply = Math.max(this.#longestReply, logs.length)
    return logs.filter((log) => Number(log.blockNumber) >= from && Number(log.blockNumber) <= to)
  }

  /** The only way left to split a block that holds more logs than one reply. */
  async #getLogsByEvent(block: number): Promise<RpcLog[]> {
    const replies: RpcLog[][] = []
    for (const topic of this.source.topics) replies.push(await this.#getLogs(block, block, topic))
    return replies.flat()
  }
}
