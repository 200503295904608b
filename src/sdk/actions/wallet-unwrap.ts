// Turns a wallet's public ghost tokens back into the token that they wrap.
import { encodeFunctionData, isAddressEqual, parseEventLogs } from 'viem'
import { approveExactly } from '../chain/approve.ts'
import type { Connection } from '../chain/connection.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { GhostWrapper } from '../generated/abis.ts'
import { checkBalance } from '../operations/commit-steps.ts'
import { findMovements, hasMovement, type WalletAction } from './wallet-action.ts'
import type { WalletTransferOf } from './wallet-journal.ts'

export function unwrapAction(connection: Connection, transfer: WalletTransferOf<'unwrap'>): WalletAction {
  const { sender, token, wrapper, to, amount } = transfer
  const burn = { token, from: sender, amount }
  return {
    link: connection,
    candidates: (fromBlock) => findMovements(connection, burn, fromBlock),
    effectIn: ({ logs }) =>
      parseEventLogs({ abi: GhostWrapper, eventName: 'Unwrapped', logs }).some(
        ({ address, args }) => isAddressEqual(address, wrapper) && args.to === to && args.amount === amount,
      )
        ? {}
        : undefined,
    isBySender: (receipt) => hasMovement(receipt, burn),
    async prepare(wallet, options) {
      await checkNotTokenContract(connection, to)
      await checkBalance(connection, token, sender, amount)
      await approveExactly(connection, wallet, { token, spender: wrapper, amount }, options, () =>
        options.onProgress?.({ stage: 'approving' }),
      )
      return {
        to: wrapper,
        data: encodeFunctionData({ abi: GhostWrapper, functionName: 'unwrap', args: [amount, to] }),
      }
    },
  }
}
