import { type Address, getContract } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { ChainLink, Connection } from '../chain/connection.ts'
import { NATIVE } from '../config/deployment.ts'
import { CommitRevealVault, GhostERC20 } from '../generated/abis.ts'

export function publicBalance({ client }: ChainLink, token: Address, holder: Address): Promise<bigint> {
  if (token === NATIVE) return client.getBalance({ address: holder })
  return client.readContract({ abi: GhostERC20, address: token, functionName: 'balanceOf', args: [holder] })
}

export interface TokenState {
  owner: Address
  ghostEnabled: boolean
  publicSupply: bigint
  /** What is in the pool. */
  privateSupply: bigint
}

/** Undefined while nothing is deployed at `address`. */
export async function tokenState({ client, network }: Connection, address: Address): Promise<TokenState | undefined> {
  if (!(await client.getCode({ address }))) return undefined
  const { read } = getContract({ abi: GhostERC20, address, client })
  const [owner, ghostEnabled, publicSupply, privateSupply] = await Promise.all([
    read.owner(),
    read.ghostEnabled(),
    read.totalSupply(),
    client.readContract({
      abi: CommitRevealVault,
      address: network.vault,
      functionName: 'outstanding',
      args: [address],
    }),
  ])
  return { owner, ghostEnabled, publicSupply, privateSupply }
}

export const nobodyIssuesCoin = () =>
  new GhostError('INVALID_INPUT', 'This is the chain’s own coin, which nobody issues.')

/** Refuses, before any review, a wallet that the token would. Its owner can mint too. */
export async function checkIssuer({ client }: Connection, address: Address, wallet: Address, role: 'owner' | 'minter') {
  if (address === NATIVE) throw nobodyIssuesCoin()
  const { read } = getContract({ abi: GhostERC20, address, client })
  if ((await read.owner()) === wallet || (role === 'minter' && (await read.isMinter([wallet])))) return
  throw new GhostError(
    'WRONG_WALLET',
    `${wallet} is not this token’s ${role === 'owner' ? 'owner' : 'owner or one of its minters'}.`,
  )
}
