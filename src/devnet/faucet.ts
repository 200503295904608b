import { type Address, parseEther, parseUnits } from 'viem'
import type { Deployment } from '../sdk/config/deployment.ts'
import type { Operator } from './operator.ts'

const COIN = parseEther('100')
const TOKENS = '1000'
export const PLAIN_TOKEN = { name: 'Plain Dai', symbol: 'DAI', decimals: 18 }

/** Gives an address coin and tokens on both chains. Each ghost token's collateral is minted before the token. */
export async function drip(
  { tokenConfigs, bridgeConfig, devnet }: Deployment,
  home: Operator,
  remote: Operator | undefined,
  to: Address,
) {
  const tokens = Object.values(tokenConfigs).map(async (token) => {
    if (!(await home.owns(token))) return
    const amount = parseUnits(TOKENS, token.decimals)
    for (const far of Object.values(bridgeConfig?.hyperlane.warpRoutes[token.symbol]?.remotes ?? {}))
      await remote?.mintAsset(far.token, [far.router, to], amount)
    await home.mint(token.address, to, amount)
  })
  const plain = devnet?.plainToken && home.mintAsset(devnet.plainToken, [to], parseUnits(TOKENS, PLAIN_TOKEN.decimals))
  await Promise.all([...tokens, plain, ...[home, remote].map((operator) => operator?.transact({ to, value: COIN }))])
}
