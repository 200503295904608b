// What each kind of wallet transfer gives to the one sender in wallet-send.ts.
import { type Address, erc20Abi, type Hex, isAddressEqual, parseEventLogs, type TransactionReceipt } from 'viem'
import type { ChainLink } from '../chain/connection.ts'
import { contractEvents } from '../chain/contract-events.ts'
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

export const TRANSFER = erc20Abi.filter((item) => item.type === 'event' && item.name === 'Transfer')

const isMovement = (args: { from: Address; to: Address; value: bigint }, { from, to = args.to, amount }: Movement) =>
  args.from === from && args.to === to && args.value === amount

export const hasMovement = ({ logs }: TransactionReceipt, movement: Movement) =>
  parseEventLogs({ abi: TRANSFER, logs }).some(
    ({ address, args }) => isAddressEqual(address, movement.token) && isMovement(args, movement),
  )

/** Every transfer, mint and burn of a token from `fromBlock` on. */
export const movementsOf = (link: ChainLink, token: Address, fromBlock: number) =>
  contractEvents(link, { address: token, events: TRANSFER, fromBlock })

/** A reorg can put a transaction into a block with a lower number than the newest one before it was sent. */
export const REORG_BLOCKS = 128

/** For each client and search: a block before which there is nothing to find. */
const searched = new WeakMap<object, Map<string, number>>()

/** The transactions from `fromBlock` on in which a token moved in this way. A wait of days reads only the new blocks. */
export async function findMovements(link: ChainLink, movement: Movement, fromBlock: number): Promise<Hex[]> {
  const searches = searched.get(link.client) ?? new Map<string, number>()
  searched.set(link.client, searches)
  const search = [movement.token, movement.from, movement.to, movement.amount, fromBlock].join()
  const head = Number(await link.client.getBlockNumber())
  const logs = await movementsOf(link, movement.token, Math.max(fromBlock, searches.get(search) ?? 0))
  const found = logs.filter(({ args }) => isMovement(args, movement))
  searches.set(search, Math.min(head - REORG_BLOCKS, Number(found[0]?.blockNumber ?? head)))
  return found.map(({ transactionHash }) => transactionHash)
}
