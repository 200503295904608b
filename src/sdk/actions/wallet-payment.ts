// A plain ERC-20 transfer from a wallet.
import { encodeFunctionData, erc20Abi } from 'viem'
import type { Connection } from '../chain/connection.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { checkBalance } from '../operations/commit-steps.ts'
import { findMovements, hasMovement, type WalletAction } from './wallet-action.ts'
import type { WalletTransferOf } from './wallet-journal.ts'

export function paymentAction(connection: Connection, transfer: WalletTransferOf<'payment'>): WalletAction {
  const { sender, token, to, amount } = transfer
  const movement = { token, from: sender, to, amount }
  return {
    link: connection,
    candidates: (fromBlock) => findMovements(connection, movement, fromBlock),
    effectIn: (receipt) => (hasMovement(receipt, movement) ? {} : undefined),
    isBySender: (receipt) => hasMovement(receipt, movement),
    async prepare() {
      await checkNotTokenContract(connection, to)
      await checkBalance(connection, token, sender, amount)
      return { to: token, data: encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [to, amount] }) }
    },
  }
}
