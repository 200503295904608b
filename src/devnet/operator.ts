import {
  type Address,
  createWalletClient,
  encodeFunctionData,
  http,
  keccak256,
  parseEther,
  parseUnits,
  stringToHex,
} from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { createQueue } from '../sdk/async.ts'
import { receiptOf } from '../sdk/chain/follow.ts'
import type { Call } from '../sdk/chain/wallet.ts'
import type { Deployment } from '../sdk/deployment.ts'
import { GhostERC20 } from '../sdk/generated/abis.ts'
import type { Anvil } from './anvil.ts'

// Public on purpose. It is none of Anvil's ten accounts, whose nonces stay free for integrators.
const account = privateKeyToAccount(keccak256(stringToHex('ghostlight devnet operator')))

const FAUCET_COIN = parseEther('100')
const FAUCET_TOKENS = '1000'

export type Operator = Awaited<ReturnType<typeof createOperator>>

/** The account that deploys the devnet, owns its demo tokens and pays its faucet. */
export async function createOperator({ client, url }: Anvil) {
  await client.setBalance({ address: account.address, value: parseEther('1000000000') })
  const wallet = createWalletClient({ account, transport: http(url) })
  const queue = createQueue()
  const submit = (call: Partial<Call>) => queue(() => wallet.sendTransaction({ ...call, chain: null }))

  async function transact(call: Partial<Call>) {
    const receipt = await receiptOf(client, await submit(call))
    if (receipt.status !== 'success') throw new Error('A devnet transaction reverted.')
    return receipt
  }

  const mint = (token: Address, to: Address, amount: bigint) =>
    transact({ to: token, data: encodeFunctionData({ abi: GhostERC20, functionName: 'mint', args: [to, amount] }) })

  /** The faucet: coin, and some of each listed token that the operator owns. */
  async function drip({ tokenConfigs }: Deployment, to: Address) {
    await transact({ to, value: FAUCET_COIN })
    for (const { address, decimals, isNative } of Object.values(tokenConfigs)) {
      const owner = !isNative && (await client.readContract({ abi: GhostERC20, address, functionName: 'owner' }))
      if (owner === account.address) await mint(address, to, parseUnits(FAUCET_TOKENS, decimals))
    }
  }

  return { wallet, transact, mint, drip }
}
