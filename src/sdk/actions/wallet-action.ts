// What each kind of wallet transfer gives to the one sender in wallet-transfer.ts.
import { type Address, erc20Abi, type Hex, isAddressEqual, parseEventLogs, type TransactionReceipt } from 'viem'
import type { ChainLink } from '../chain/connection.ts'
import { LogReader } from '../chain/log-reader.ts'
import { orderedLogs, topicsOf } from '../chain/logs.ts'
import type { RpcRequest } from '../chain/rpc.ts'
import type { Call, Wallet } from '../chain/wallet.ts'
import type { RunOptions } from '../operations/progress.ts'

export interface WalletAction {
  /** The chain that the wallet sends on. */
  link: ChainLink
  /** The transactions from this block on that may have an equal effect, whoever sent them. */
  candidates(fromBlock: number): Promise<Hex[]>
  /** Undefined unless the transaction had exactly this effect. */
  effectIn(receipt: TransactionReceipt): { messageId?: Hex } | undefined
  /** Whether the sender caused it. A contract wallet's transaction comes from another address. */
  isBySender(receipt: TransactionReceipt): boolean
  /** Checks the transfer again, gets any approval, and returns its transaction. */
  prepare(wallet: Wallet, options: RunOptions): Promise<Call>
}

interface Movement {
  token: Address
  from: Address
  to?: Address
  amount: bigint
}

const TRANSFER = erc20Abi.filter((item) => item.type === 'event' && item.name === 'Transfer')

const isMovement = (args: { from: Address; to: Address; value: bigint }, { from, to = args.to, amount }: Movement) =>
  args.from === from && args.to === to && args.value === amount

export const hasMovement = ({ logs }: TransactionReceipt, movement: Movement) =>
  parseEventLogs({ abi: TRANSFER, logs }).some(
    ({ address, args }) => isAddressEqual(address, movement.token) && isMovement(args, movement),
  )

/** The transactions from `fromBlock` on in which a token moved in this way. */
export async function findMovements({ client }: ChainLink, movement: Movement, fromBlock: number): Promise<Hex[]> {
  const addresses = [movement.token]
  const filter = { addresses, topics: topicsOf(TRANSFER), onlyTopics: true }
  const reader = new LogReader(client.request as RpcRequest, filter)
  const head = Number(await client.getBlockNumber())
  const found: Hex[] = []
  for (let from = fromBlock; from <= head; ) {
    const { logs, to } = await reader.read(from, head)
    for (const { args, transactionHash } of orderedLogs(logs, addresses, TRANSFER))
      if (isMovement(args, movement)) found.push(transactionHash)
    from = to + 1
  }
  return found
}
