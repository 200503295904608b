import {
  type Abi,
  type AbiEvent,
  type Address,
  formatLog,
  type Hex,
  type Log,
  parseEventLogs,
  type RpcLog,
  toEventSelector,
} from 'viem'

/** Which logs to read. */
export interface LogFilter {
  addresses: Address[]
  topics: Hex[]
  /** Whether the contracts' other events are left out of every request. */
  onlyTopics?: boolean
  /** With `onlyTopics`: values for the events' indexed fields, or null for any. They must never name a user. */
  indexed?: (Hex | null)[]
}

export const topicsOf = (abi: Abi) => [
  ...new Set(abi.flatMap((item) => (item.type === 'event' ? [toEventSelector(item as AbiEvent)] : []))),
]

/** Our contracts' logs, each once, decoded and in the chain's order. */
export function orderedLogs<const abi extends Abi>(logs: RpcLog[], addresses: Address[], abi: abi) {
  const emitters = addresses.map((address) => address.toLowerCase())
  const ours = logs.filter((log) => !log.removed && emitters.includes(log.address.toLowerCase()))
  const unique = new Map(ours.map((log) => [`${log.blockHash} ${log.transactionHash} ${log.logIndex}`, formatLog(log)]))
  const ordered = ([...unique.values()] as Log<bigint, number, false>[]).sort(
    (a, b) =>
      Number(a.blockNumber - b.blockNumber) || a.transactionIndex - b.transactionIndex || a.logIndex - b.logIndex,
  )
  return parseEventLogs({ abi, logs: ordered })
}
