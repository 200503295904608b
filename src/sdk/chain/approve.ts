import { type Address, encodeFunctionData, erc20Abi } from 'viem'
import type { ChainLink } from './connection.ts'
import type { FollowOptions } from './follow.ts'
import { transact } from './transact.ts'
import type { Wallet } from './wallet.ts'

interface Approval {
  token: Address
  spender: Address
  amount: bigint
}

/** Lets `spender` take `amount` and no more, unless it already may. `onAsk` is called before the wallet is asked. */
export async function approveExactly(
  link: ChainLink,
  wallet: Wallet,
  { token, spender, amount }: Approval,
  options: FollowOptions,
  onAsk?: () => void,
) {
  const { address: owner } = wallet.account
  const allowance = () =>
    link.client.readContract({ abi: erc20Abi, address: token, functionName: 'allowance', args: [owner, spender] })
  const approval = (value: bigint) => ({
    to: token,
    data: encodeFunctionData({ abi: erc20Abi, functionName: 'approve', args: [spender, value] }),
  })
  const before = await allowance()
  if (before >= amount) return
  onAsk?.()
  // Some tokens, such as USDT, require an allowance to be set to zero before it can change.
  const mustReset =
    before > 0n &&
    (await link.client.call({ account: owner, ...approval(amount) }).then(
      () => false,
      () => true,
    ))
  if (mustReset) await transact(link, wallet, approval(0n), async () => (await allowance()) === 0n, options)
  await transact(link, wallet, approval(amount), async () => (await allowance()) >= amount, options)
}
