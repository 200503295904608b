import { readFileSync } from 'node:fs'
import { encodeDeployData, encodeFunctionData, parseAbi, walletActions, zeroAddress } from 'viem'
import { receiptOf } from '../../src/sdk/chain/follow.ts'
import { ROUTER } from '../../src/sdk/contracts/bridge/hyperlane.ts'

const abi = parseAbi(['constructor(address, uint256, uint256, address)', 'function setFeeRecipient(address)'])
const LINEAR_FEE =
  'node_modules/@hyperlane-xyz/core/dist/typechain/factories/contracts/token/fees/LinearFee__factory.js'

/** Makes a devnet's router charge 1% through Hyperlane's own linear fee. `collector` receives it. */
export async function chargeOnePercent(anvil, { router, token }) {
  const client = anvil.extend(walletActions)
  const account = await client.readContract({ abi: ROUTER, address: router, functionName: 'owner' })
  await client.impersonateAccount({ address: account })
  const send = async (call) => receiptOf(client, await client.sendTransaction({ ...call, account, chain: null }))
  const setRecipient = (to) =>
    send({ to: router, data: encodeFunctionData({ abi, functionName: 'setFeeRecipient', args: [to] }) })
  const [, bytecode] = /_bytecode = "(0x[0-9a-f]+)"/.exec(readFileSync(LINEAR_FEE, 'utf8'))
  // The highest fee, and the amount that pays half of it.
  const args = [token, 10n ** 8n, 5n * 10n ** 9n, account]
  const { contractAddress: collector } = await send({ data: encodeDeployData({ abi, bytecode, args }) })
  await setRecipient(collector)
  return { collector, stop: () => setRecipient(zeroAddress) }
}
