// Who controls a token, and the ways in which its owner changes that.
import { type Address, encodeFunctionData, getAbiItem, getContract, zeroAddress } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Connection } from '../chain/connection.ts'
import { contractEvents } from '../chain/contract-events.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { type TransactOptions, transact } from '../chain/transact.ts'
import type { Wallet } from '../chain/wallet.ts'
import { bridgeContracts } from '../config/bridge.ts'
import { listIssuerRoutes } from '../contracts/bridge/issuer-route.ts'
import { checkIssuer } from '../contracts/tokens.ts'
import { listWrappings } from '../contracts/wrappers.ts'
import { parseAddress } from '../core/address.ts'
import { GhostERC20 } from '../generated/abis.ts'
import { checkRecipient } from '../operations/recipients.ts'
import type { WalletServices } from './wallet-journal.ts'

const MINTER_SET = [getAbiItem({ abi: GhostERC20, name: 'MinterSet' })]
const READS_AT_ONCE = 25

const tokenAt = ({ client }: Connection, address: Address) => getContract({ abi: GhostERC20, address, client }).read

/** Keeps those for which `test` holds, without flooding the node. */
async function filterByReading(addresses: Address[], test: (address: Address) => Promise<boolean>) {
  const kept: Address[] = []
  for (let start = 0; start < addresses.length; start += READS_AT_ONCE) {
    const some = addresses.slice(start, start + READS_AT_ONCE)
    const answers = await Promise.all(some.map(test))
    kept.push(...some.filter((_, at) => answers[at]))
  }
  return kept
}

export const tokensOwnedBy = (connection: Connection, owner: Address, tokens: Address[]) =>
  filterByReading(tokens, async (token) => (await tokenAt(connection, token).owner()) === owner)

export interface Minter {
  address: Address
  /** A wrapper mints only against the token that it wraps. */
  isWrapper: boolean
  /** A router of the deployment's bridge, which mints what arrives from another chain. */
  isRouter: boolean
}

/** Those who can mint beside the owner. The contract keeps no list, so its logs name the candidates. */
export async function listMinters({ connection, scanner }: WalletServices, token: Address): Promise<Minter[]> {
  const { deployedAt } = await scanner.poolStats(token)
  const [logs, wrappings, routes] = await Promise.all([
    contractEvents(connection, { address: token, events: MINTER_SET, fromBlock: deployedAt }),
    listWrappings(connection),
    listIssuerRoutes(connection),
  ])
  const routers = [
    ...bridgeContracts(connection.network.deployment.bridgeConfig),
    ...routes.map(({ router }) => router),
  ]
  const named = [...new Set(logs.map(({ args }) => args.minter))]
  const minters = await filterByReading(named, (minter) => tokenAt(connection, token).isMinter([minter]))
  return minters.map((address) => ({
    address,
    isWrapper: wrappings.some((wrapping) => wrapping.wrapper === address && wrapping.token === token),
    isRouter: routers.includes(address),
  }))
}

export function parseMinter(input: string): Address {
  const minter = parseAddress(input)
  if (minter === zeroAddress) throw new GhostError('INVALID_ADDRESS', 'The zero address cannot be a minter.')
  return minter
}

/** Refuses an address that could never act as an owner. `isUnused`: it has no code, and has never sent a transaction. */
export async function checkNewOwner(services: WalletServices, input: string, token: Address) {
  const { connection } = services
  const address = await checkRecipient(services, input, token)
  await checkNotTokenContract(connection, address)
  const [code, sent] = await Promise.all([
    connection.client.getCode({ address }),
    connection.client.getTransactionCount({ address }),
  ])
  return { address, isUnused: !code && sent === 0 }
}

export type ControlChange =
  { kind: 'minter'; minter: Address; allowed: boolean } | { kind: 'transfer'; to: Address } | { kind: 'renounce' }

function callData(change: ControlChange, isResigning: boolean) {
  const abi = GhostERC20
  if (change.kind === 'renounce') return encodeFunctionData({ abi, functionName: 'renounceOwnership' })
  if (change.kind === 'transfer')
    return encodeFunctionData({ abi, functionName: 'transferOwnership', args: [change.to] })
  if (isResigning) return encodeFunctionData({ abi, functionName: 'renounceMinter' })
  return encodeFunctionData({ abi, functionName: 'setMinter', args: [change.minter, change.allowed] })
}

/** Sends nothing if the change is in force already. It takes the owner, except that a minter can remove itself. */
export async function changeControl(
  connection: Connection,
  wallet: Wallet,
  token: Address,
  change: ControlChange,
  options: TransactOptions = {},
) {
  const sender = wallet.account.address
  const read = tokenAt(connection, token)
  const isInForce = async () =>
    change.kind === 'minter'
      ? (await read.isMinter([change.minter])) === change.allowed
      : (await read.owner()) === (change.kind === 'transfer' ? change.to : zeroAddress)
  if (await isInForce()) return
  const isResigning = change.kind === 'minter' && !change.allowed && change.minter === sender
  if (!isResigning) await checkIssuer(connection, token, sender, 'owner')
  await transact(connection, wallet, { to: token, data: callData(change, isResigning) }, isInForce, options)
}
