import {
  type Address,
  decodeAbiParameters,
  encodeAbiParameters,
  encodeFunctionData,
  getContract,
  keccak256,
  parseAbi,
  parseAbiParameters,
} from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Label } from '../../protocol/label.ts'
import type { Connection } from '../chain/connection.ts'
import type { FollowOptions } from '../chain/follow.ts'
import { transact } from '../chain/transact.ts'
import type { Wallet } from '../chain/wallet.ts'
import { type Deployment, requireContract } from '../config/deployment.ts'
import { unlessRefused } from '../core/errors.ts'
import { tidy } from '../core/text.ts'

/** What one note of the escrow stands for. */
export interface Item {
  standard: 721 | 1155
  collection: Address
  id: bigint
  amount: bigint
}

const LAYOUT = parseAbiParameters('uint256, address, uint256, uint256')
const COLLECTION = parseAbi([
  'function supportsInterface(bytes4) view returns (bool)',
  'function ownerOf(uint256) view returns (address)',
  'function balanceOf(address, uint256) view returns (uint256)',
  'function getApproved(uint256) view returns (address)',
  'function isApprovedForAll(address, address) view returns (bool)',
  'function approve(address, uint256)',
  'function setApprovalForAll(address, bool)',
])
const INTERFACES = { 721: '0x80ac58cd', 1155: '0xd9b67a26' } as const

const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

export function parseItemId(input: string): bigint {
  const text = tidy(input).replace(/^#\s*/, '')
  if (/^(\d{1,78}|0x[0-9a-f]{1,64})$/i.test(text) && BigInt(text) < 2n ** 256n) return BigInt(text)
  throw invalid('An item’s id is a whole number, such as 42.')
}

export function itemLabel(deployment: Deployment, { standard, collection, id, amount }: Item): Label {
  const data = encodeAbiParameters(LAYOUT, [BigInt(standard), collection, id, amount])
  return { authority: requireContract(deployment, 'ITEM_ESCROW_ADDRESS'), dataHash: keccak256(data), data }
}

/** Undefined for a label that is not the escrow's. */
export function itemOf({ contractAddresses }: Deployment, label: Label | undefined): Item | undefined {
  if (!label?.data || label.authority !== contractAddresses.ITEM_ESCROW_ADDRESS) return undefined
  const [standard, collection, id, amount] = decodeAbiParameters(LAYOUT, label.data)
  return { standard: Number(standard) as Item['standard'], collection, id, amount }
}

export async function standardOf({ client }: Connection, collection: Address): Promise<Item['standard']> {
  const { read } = getContract({ abi: COLLECTION, address: collection, client })
  for (const standard of [721, 1155] as const)
    if (await unlessRefused(read.supportsInterface([INTERFACES[standard]]))) return standard
  throw invalid('There is no ERC-721 or ERC-1155 collection at this address.')
}

/** Finds out what kind of item this is, and refuses one that `holder` does not have. */
export async function findItem(connection: Connection, holder: Address, wanted: Omit<Item, 'standard'>): Promise<Item> {
  const { read } = getContract({ abi: COLLECTION, address: wanted.collection, client: connection.client })
  const standard = await standardOf(connection, wanted.collection)
  if (standard === 721 && wanted.amount !== 1n) throw invalid('This item is unique, so there is only one of it.')
  const held =
    standard === 721
      ? BigInt((await unlessRefused(read.ownerOf([wanted.id]))) === holder)
      : await read.balanceOf([holder, wanted.id])
  if (held < wanted.amount) {
    const message =
      held === 0n ? 'Your wallet does not hold this item.' : `Your wallet holds only ${held} of this item.`
    throw new GhostError('INSUFFICIENT_BALANCE', message, { retryable: true })
  }
  return { ...wanted, standard }
}

/** Lets the escrow take the item. ERC-1155 has no narrower approval than for the whole collection. */
export async function allowEscrow(connection: Connection, wallet: Wallet, item: Item, options: FollowOptions) {
  const escrow = requireContract(connection.network.deployment, 'ITEM_ESCROW_ADDRESS')
  const { read } = getContract({ abi: COLLECTION, address: item.collection, client: connection.client })
  const isAllowed = async () =>
    (await read.isApprovedForAll([wallet.account.address, escrow])) ||
    (item.standard === 721 && (await read.getApproved([item.id])) === escrow)
  const data =
    item.standard === 721
      ? encodeFunctionData({ abi: COLLECTION, functionName: 'approve', args: [escrow, item.id] })
      : encodeFunctionData({ abi: COLLECTION, functionName: 'setApprovalForAll', args: [escrow, true] })
  await transact(connection, wallet, { to: item.collection, data }, isAllowed, options)
}
