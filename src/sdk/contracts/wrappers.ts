import {
  type Address,
  encodeFunctionData,
  erc20Abi,
  erc20Abi_bytes32,
  getContract,
  hexToString,
  zeroAddress,
} from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Connection } from '../chain/connection.ts'
import type { FollowOptions } from '../chain/follow.ts'
import { readAllPages } from '../chain/pages.ts'
import { transact } from '../chain/transact.ts'
import type { Wallet } from '../chain/wallet.ts'
import { requireContract, type Token } from '../config/deployment.ts'
import { unlessRefused } from '../core/errors.ts'
import { displayableDetails } from '../core/token-details.ts'
import { AssetGuard, GhostWrapper, WrapperFactory } from '../generated/abis.ts'

export interface Wrapping {
  underlying: Address
  wrapper: Address
  /** The ghost token. */
  token: Address
}

const factoryOf = ({ client, network }: Connection) =>
  getContract({ abi: WrapperFactory, address: requireContract(network.deployment, 'WRAPPER_FACTORY_ADDRESS'), client })

/** All of them, so that the node does not learn which one a private balance is in. */
export async function listWrappings(connection: Connection): Promise<Wrapping[]> {
  if (!connection.network.deployment.contractAddresses.WRAPPER_FACTORY_ADDRESS) return []
  return readAllPages((range) => factoryOf(connection).read.page(range))
}

/** Older tokens, such as MKR, answer with a `bytes32` where the standard has a string. */
async function readText({ client }: Connection, address: Address, functionName: 'name' | 'symbol') {
  const text = await unlessRefused(client.readContract({ abi: erc20Abi, address, functionName }))
  if (text !== undefined) return text
  const word = await unlessRefused(client.readContract({ abi: erc20Abi_bytes32, address, functionName }))
  return word && hexToString(word, { size: 32 })
}

/** An ERC-20 on the home chain, and its wrapper if someone has made that. */
export async function findWrappable(
  connection: Connection,
  address: Address,
): Promise<{ underlying: Token; wrapping?: Wrapping }> {
  const { client, network } = connection
  const { read } = getContract({ abi: erc20Abi, address, client })
  const guard = getContract({
    abi: AssetGuard,
    address: network.deployment.contractAddresses.ASSET_GUARD_ADDRESS,
    client,
  })
  const [decimals, name = 'Token', symbol = 'tokens', isGhost, wrapper] = await Promise.all([
    unlessRefused(read.decimals()),
    readText(connection, address, 'name'),
    readText(connection, address, 'symbol'),
    guard.read.isRegistered([address]),
    factoryOf(connection).read.wrapperOf([address]),
  ])
  if (isGhost) throw new GhostError('INVALID_ADDRESS', 'This is a ghost token already. Commit it as it is.')
  if (decimals === undefined)
    throw new GhostError('INVALID_ADDRESS', 'There is no ERC-20 that gives its decimals at this address.')
  const token =
    wrapper !== zeroAddress &&
    (await client.readContract({ abi: GhostWrapper, address: wrapper, functionName: 'token' }))
  return {
    underlying: { address, decimals, ...displayableDetails({ name, symbol }) },
    wrapping: token ? { underlying: address, wrapper, token } : undefined,
  }
}

export async function createWrapper(
  connection: Connection,
  wallet: Wallet,
  underlying: Address,
  options: FollowOptions = {},
) {
  const data = encodeFunctionData({ abi: WrapperFactory, functionName: 'createWrapper', args: [underlying] })
  const landed = async () => !!(await findWrappable(connection, underlying)).wrapping
  await transact(connection, wallet, { to: factoryOf(connection).address, data }, landed, options)
}
