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
import type { LedgerEvent, Origin } from './events.ts'

/** Which logs a vault's ledger is made from, and how. */
export interface LogSource {
  addresses: Address[]
  topics: Hex[]
  /** Whether the contracts' other events are left out of every request. */
  onlyTopics?: boolean
  /** Takes the logs of whole blocks, in any order and with repeats. */
  parse(logs: RpcLog[]): LedgerEvent[]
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

export const originOf = (log: Log<bigint, number, false>): Origin => ({
  block: Number(log.blockNumber),
  blockHash: log.blockHash,
  transaction: log.transactionHash,
  time: Number(log.blockTimestamp) || undefined,
})

export function noteOf(args: { leafIndex: bigint; leaf: Hex; tag: Hex; memo: Hex }) {
  return {
    kind: 'note',
    leafIndex: Number(args.leafIndex),
    leaf: BigInt(args.leaf),
    tag: BigInt(args.tag),
    memo: args.memo,
  } as const
}

export function spendOf({
  nullifier,
  outLeaves,
  relayer,
  fee,
}: {
  nullifier: Hex
  outLeaves: readonly [Hex, Hex]
  relayer: Address
  fee: bigint
}) {
  return {
    kind: 'spend',
    nullifier: BigInt(nullifier),
    outLeaves: [BigInt(outLeaves[0]), BigInt(outLeaves[1])],
    relayer,
    fee,
  } as const
}
