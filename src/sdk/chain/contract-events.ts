import type { AbiEvent, Address, Hex } from 'viem'
import type { ChainLink } from './connection.ts'
import { LogReader } from './log-reader.ts'
import { orderedLogs, topicsOf } from './logs.ts'
import type { RpcRequest } from './rpc.ts'

interface Question<Events> {
  address: Address
  events: Events
  fromBlock: number
  /** By default the newest. */
  toBlock?: number
  /** The node sees these, so they must never name a user. Null matches any value. */
  indexed?: (Hex | null)[]
}

/** One contract's events, oldest first. */
export async function contractEvents<const Events extends readonly AbiEvent[]>(
  { client }: ChainLink,
  { address, events, fromBlock, toBlock, indexed = [] }: Question<Events>,
) {
  const narrowed: RpcRequest = ({ method, params }) => {
    const [filter] = params as [{ topics: unknown[] }]
    return (client.request as RpcRequest)({ method, params: [{ ...filter, topics: [...filter.topics, ...indexed] }] })
  }
  const reader = new LogReader(narrowed, { addresses: [address], topics: topicsOf(events), onlyTopics: true })
  const head = toBlock ?? Number(await client.getBlockNumber())
  const pages = []
  for (let from = fromBlock; from <= head; ) {
    const { logs, to } = await reader.read(from, head)
    pages.push(logs)
    from = to + 1
  }
  return orderedLogs(pages.flat(), [address], events)
}
