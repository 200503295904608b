import { type Address, encodeFunctionData, erc20Abi } from 'viem'
import type { ChainLink } from './connection.ts'
import type { FollowOptions } from './follow.ts'
import { transact } from './transact.ts'
import type { Wallet } from './wallet.ts'

export interface Approval {
  token: Address
  spender: Address
  amount: bigint
}

/** The calls after which `spender` may take `amount` and no more. There are none if it already may. */
export async function approvalSteps({ client }: ChainLink, owner: Address, { token, spender, amount }: Approval) {
  const allowance = () =>
    client.readContract({ abi: erc20Abi, address: token, functionName: 'allowance', args: [owner, spender] })
  const approval = (value: bigint) => ({
    to: token,
    data: encodeFunctionData({ abi: erc20Abi, functionName: 'approve', args: [spender, value] }),
  })
  const before = await allowance()
  if (before >= amount) return []
  // Some tokens, such as USDT, require an allowance to be set to zero before it can change.
  const mustReset =
    before > 0n &&
    (await client.call({ account: owner, ...approval(amount) }).then(
      () => false,
      () => true,
    ))
  const reset = { call: approval(0n), landed: async () => (await allowance()) === 0n }
  return [...(mustReset ? [reset] : []), { call: approval(amount), landed: async () => (await allowance()) >= amount }]
}

/** Sends the approval's steps one at a time. `onAsk` is called before the wallet is asked. */
export async function approveExactly(
  link: ChainLink,
  wallet: Wallet,
  approval: Approval,
  options: FollowOptions,
  onAsk?: () => void,
) {
  const steps = await approvalSteps(link, wallet.account.address, approval)
  if (steps.length > 0) onAsk?.()
  for (const { call, landed } of steps) await transact(link, wallet, call, landed, options)
}
