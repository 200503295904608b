import {
  type Account,
  type Address,
  type Chain,
  type Hex,
  isAddressEqual,
  type Transport,
  type WalletClient,
} from 'viem'
import { GhostError, type GhostErrorCode } from '../../protocol/error.ts'
import { throwIfCancelled } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import { DAY } from '../core/time.ts'
import type { ChainLink } from './connection.ts'
import { chainTime } from './time.ts'

export type Wallet = WalletClient<Transport, Chain | undefined, Account>

export interface Call {
  to: Address
  data: Hex
  value?: bigint
  gas?: bigint
}

export interface SentTransaction {
  hash: Hex
  from: Address
  /** Our best guess, until a node shows the transaction: the wallet chooses it. */
  nonce: number
}

/** The code of an EIP-7702 account, which still has its key and its nonce. No contract's code can start with 0xef. */
const DELEGATION = /^0xef0100[0-9a-f]{40}$/i

/** Whether a contract, such as a Safe, sends for this account. */
export async function isContractWallet({ client }: ChainLink, { address, type }: { address: Address; type?: string }) {
  if (type === 'local') return false
  const code = await client.getCode({ address })
  return !!code && !DELEGATION.test(code)
}

const REFUSALS: GhostErrorCode[] = [
  'WALLET_REFUSED',
  'WRONG_CHAIN',
  'CONTRACT_REFUSED',
  'INSUFFICIENT_GAS',
  'UNSUPPORTED',
]

/** After such a failure, a wallet holds no request. Any other may have come after the transaction left. */
export const isRefusal = (error: unknown) => REFUSALS.includes(normalizeError(error).code)

/** A wallet's chain and account can change at any moment, so this comes before every request to sign. */
export async function checkWallet({ chain }: ChainLink, wallet: Wallet) {
  if ((await wallet.getChainId()) !== chain.id) {
    throw new GhostError('WRONG_CHAIN', `Your wallet is on another network. Switch it to ${chain.name}.`, {
      retryable: true,
    })
  }
  // A browser's wallet lists its selected account first. A node that signs has no such choice.
  const usable = (await wallet.getAddresses()).slice(0, wallet.transport.type === 'http' ? undefined : 1)
  if (!usable.some((address) => isAddressEqual(address, wallet.account.address))) {
    throw new GhostError(
      'WRONG_WALLET',
      'Your wallet changed account. Check that it is the one you want, then go on.',
      { retryable: true },
    )
  }
}

export const walletBusy = () =>
  new GhostError(
    'WALLET_BUSY',
    'The wallet has a transaction that is not mined yet, and it may be this very one. Let it confirm, then try again.',
    { retryable: true },
  )

/** Before repeating a call that could happen twice, since the first may be among those that wait. */
export async function checkNothingPending({ client }: ChainLink, address: Address) {
  const pending = await client.getTransactionCount({ address, blockTag: 'pending' })
  if (pending > (await client.getTransactionCount({ address }))) throw walletBusy()
}

/** Also finds a revert before the user is asked to sign. */
export function estimateGas({ client }: ChainLink, wallet: Wallet, { to, data, value }: Call): Promise<bigint> {
  return client.estimateGas({ account: wallet.account.address, to, data, value, prepare: false })
}

/** The transaction to hand to the wallet, with its gas. */
export async function withGas(connection: ChainLink, wallet: Wallet, call: Call) {
  const gas = call.gas ?? ((await estimateGas(connection, wallet, call)) * 5n) / 4n
  // Left to itself, a node without EIP-1559 may still fill in that kind of fee, and then refuse it.
  const isLegacy = (await connection.client.getBlock()).baseFeePerGas === null
  const gasPrice = isLegacy ? ((await connection.client.getGasPrice()) * 6n) / 5n : undefined
  return { ...call, gas, gasPrice, chain: connection.chain }
}

export async function send(
  connection: ChainLink,
  wallet: Wallet,
  call: Call,
  signal?: AbortSignal,
): Promise<SentTransaction> {
  const from = wallet.account.address
  const transaction = await withGas(connection, wallet, call)
  const nonce = await connection.client.getTransactionCount({ address: from, blockTag: 'pending' })
  await checkWallet(connection, wallet)
  throwIfCancelled(signal)
  return { hash: await wallet.sendTransaction(transaction), from, nonce }
}

const VALIDITY = { key: { seconds: 3600, rounding: 600 }, contract: { seconds: 7 * DAY, rounding: DAY } }

/**
 * About an hour from now, or a week where a contract wallet's owners must sign first. It is rounded, because a device's
 * exact clock error would be a fingerprint.
 */
export async function newDeadline(link: ChainLink, wallet: Wallet): Promise<bigint> {
  const { seconds, rounding } = VALIDITY[(await isContractWallet(link, wallet.account)) ? 'contract' : 'key']
  return BigInt(Math.ceil(((await chainTime(link.client)) + seconds) / rounding) * rounding)
}
