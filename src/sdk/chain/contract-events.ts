import type { AbiEvent, Address } from 'viem'
import type { ChainLink } from './connection.ts'
import { LogReader } from './log-reader.ts'
import { type LogFilter, orderedLogs, topicsOf } from './logs.ts'
import type { RpcRequest } from './rpc.ts'

interface Question<Events> {
  address: Address
  events: Events
  fromBlock: number
  /** By default the newest. */
  toBlock?: number
  indexed?: LogFilter['indexed']
}

/** One contract's events, oldest first. */
export async function contractEvents<const Events extends readonly AbiEvent[]>(
  { client }: ChainLink,
  { address, events, fromBlock, toBlock, indexed }: Question<Events>,
) {
  const filter = { addresses: [address], topics: topicsOf(events), onlyTopics: true, indexed }
  const reader = new LogReader(client.request as RpcRequest, filter)
  const head = toBlock ?? Number(await client.getBlockNumber())
  const pages = []
  for await (const { logs } of reader.ranges(fromBlock, head)) pages.push(logs)
  return orderedLogs(pages.flat(), [address], events)
}
