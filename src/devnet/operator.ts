import {
  type Address,
  concatHex,
  createWalletClient,
  encodeFunctionData,
  getAddress,
  type Hex,
  http,
  keccak256,
  type PublicClient,
  parseAbi,
  parseEther,
  stringToHex,
} from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { receiptOf } from '../sdk/chain/follow.ts'
import type { Call } from '../sdk/chain/wallet.ts'
import type { TokenConfig } from '../sdk/config/deployment.ts'
import { createQueue } from '../sdk/core/async.ts'
import { GhostERC20 } from '../sdk/generated/abis.ts'
import type { Anvil } from './anvil.ts'

const DEMO_ASSET = parseAbi(['function mint(address[] holders, uint256 amount)'])

export type Operator = Awaited<ReturnType<typeof createOperator>>

/**
 * On one chain, the account that deploys the devnet, owns its demo tokens and pays its faucet. Its key is public on
 * purpose. It is none of Anvil's ten accounts, whose nonces stay free for integrators, and each chain has its own, so
 * that no two contracts share an address.
 */
export async function createOperator({ client, url }: Anvil, name = 'operator') {
  const account = privateKeyToAccount(keccak256(stringToHex(`ghostlight devnet ${name}`)))
  await client.setBalance({ address: account.address, value: parseEther('1000000000') })
  const wallet = createWalletClient({ account, transport: http(url) })
  const queue = createQueue()
  const submit = (call: Partial<Call>) => queue(() => wallet.sendTransaction({ ...call, chain: null }))

  async function transact(call: Partial<Call>) {
    const receipt = await receiptOf(client, await submit(call))
    if (receipt.status !== 'success') throw new Error('A devnet transaction reverted.')
    return receipt
  }

  return {
    client: client as unknown as PublicClient,
    wallet,
    transact,
    deploy: async (code: string, args: Hex = '0x') =>
      getAddress((await transact({ data: concatHex([code as Hex, args]) })).contractAddress as Address),
    owns: async ({ address, isNative }: TokenConfig) =>
      !isNative && (await client.readContract({ abi: GhostERC20, address, functionName: 'owner' })) === account.address,
    mint: (token: Address, to: Address, amount: bigint) =>
      transact({ to: token, data: encodeFunctionData({ abi: GhostERC20, functionName: 'mint', args: [to, amount] }) }),
    mintAsset: (asset: Address, holders: Address[], amount: bigint) =>
      transact({
        to: asset,
        data: encodeFunctionData({ abi: DEMO_ASSET, functionName: 'mint', args: [holders, amount] }),
      }),
  }
}
