import type { Address, Hex, Log, RpcLog } from 'viem'
import type { LogFilter } from '../chain/logs.ts'
import type { LedgerEvent, Origin } from './events.ts'

/** Which logs a vault's ledger is made from, and how. */
export interface LogSource extends LogFilter {
  /** Takes the logs of whole blocks, in any order and with repeats. */
  parse(logs: RpcLog[]): LedgerEvent[]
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
