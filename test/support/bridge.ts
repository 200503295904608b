import { createPublicClient, encodeFunctionData, erc20Abi, http } from 'viem'
import { compiled } from './compiled.ts'
import { faultyService } from './faulty-proxy.ts'

/** Reads balances on the devnet's other chain, by default of USDC. */
export function remoteBalances({ url, deployment }) {
  const client = createPublicClient({ transport: http(`${url}/remote-rpc`) })
  const { token } = Object.values(deployment.bridgeConfig.hyperlane.warpRoutes.gUSDC.remotes)[0]
  return (holder, address = token) =>
    client.readContract({ abi: erc20Abi, address, functionName: 'balanceOf', args: [holder] })
}

/** An ordinary ERC-20 with six decimals, of which `holder` gets `amount`. */
export async function deployErc20(wallet, amount, holder = wallet.account.address) {
  const { abi, bytecode } = compiled('OddToken')
  const { contractAddress: to } = await wallet.mined({ data: bytecode })
  const args = [holder, amount]
  await wallet.mined({ to, data: encodeFunctionData({ abi, functionName: 'mint', args }) })
  return to
}

/** The URL of a relayer that submits each reveal without its forwarder's instruction. */
export async function forgetfulRelayer({ deployment }) {
  const { baseUrl } = deployment.relayerConfig
  const proxy = await faultyService(baseUrl)
  proxy.fault = (path, forward, body) =>
    path === '/api/submit-reveal'
      ? fetch(baseUrl + path, { method: 'POST', body: JSON.stringify({ ...JSON.parse(body), forward: undefined }) })
      : forward()
  return proxy.url
}
