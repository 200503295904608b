import { encodeFunctionData, isAddressEqual, pad, zeroAddress } from 'viem'
import type { Connection } from '../chain/connection.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { GhostERC20 } from '../generated/abis.ts'
import { findMovements, hasMovement, type WalletAction } from './wallet-action.ts'
import type { WalletTransferOf } from './wallet-journal.ts'

export function mintAction(connection: Connection, transfer: WalletTransferOf<'mint'>): WalletAction {
  const { sender, token, to, amount } = transfer
  const movement = { token, from: zeroAddress, to, amount }
  const senderTopic = pad(sender).toLowerCase()
  return {
    link: connection,
    candidates: (fromBlock) => findMovements(connection, movement, fromBlock),
    effectIn: (receipt) => (hasMovement(receipt, movement) ? {} : undefined),
    // A mint's log names no minter. A contract wallet is called, logs by itself, or is named by its entry point's log.
    isBySender: ({ from, to: called, logs }) =>
      [from, called, ...logs.map(({ address }) => address)].some((one) => one && isAddressEqual(one, sender)) ||
      logs.some(({ address, topics }) => !isAddressEqual(address, token) && topics.some((one) => one === senderTopic)),
    async prepare() {
      await checkNotTokenContract(connection, to)
      return { to: token, data: encodeFunctionData({ abi: GhostERC20, functionName: 'mint', args: [to, amount] }) }
    },
  }
}
