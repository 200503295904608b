// What each kind of wallet transfer gives to the one sender in wallet-transfer.ts.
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

/** The transactions from `fromBlock` on in which a token moved in this way. */
export async function findMovements(link: ChainLink, movement: Movement, fromBlock: number): Promise<Hex[]> {
  const logs = await movementsOf(link, movement.token, fromBlock)
  return logs.flatMap(({ args, transactionHash }) => (isMovement(args, movement) ? transactionHash : []))
}
