import {
  type Address,
  domainSeparator,
  getContract,
  type Hex,
  isAddressEqual,
  parseSignature,
  recoverTypedDataAddress,
} from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { type Approval, approvalSteps, approveExactly } from '../chain/approve.ts'
import type { Connection } from '../chain/connection.ts'
import { bookOf, proposalState } from '../chain/proposals.ts'
import { checkWallet, isContractWallet, newDeadline, type Wallet } from '../chain/wallet.ts'
import type { Batch } from '../chain/wallet-calls.ts'
import { cancellable } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import { GhostERC20 } from '../generated/abis.ts'
import type { BuildOptions } from './kinds/kind.ts'
import type { RunOptions } from './progress.ts'

export interface Permit {
  deadline: bigint
  v: number
  r: Hex
  s: Hex
}

const PERMIT_TYPES = {
  Permit: [
    { name: 'owner', type: 'address' },
    { name: 'spender', type: 'address' },
    { name: 'value', type: 'uint256' },
    { name: 'nonce', type: 'uint256' },
    { name: 'deadline', type: 'uint256' },
  ],
} as const

/** The user's own "no", or a state that an approval would meet too. */
const FINAL_FAILURES = ['WALLET_REFUSED', 'WALLET_BUSY', 'WALLET_DISCONNECTED', 'WRONG_CHAIN', 'CANCELLED']

/** Undefined where the wallet cannot sign one that the token accepts, as with some hardware. */
async function signPermit(
  connection: Connection,
  wallet: Wallet,
  token: Address,
  value: bigint,
  { signal, onProgress }: RunOptions,
): Promise<Permit | undefined> {
  const owner = wallet.account.address
  const { read } = getContract({ abi: GhostERC20, address: token, client: connection.client })
  const [[, name, version], separator, nonce, deadline] = await Promise.all([
    read.eip712Domain(),
    read.DOMAIN_SEPARATOR(),
    read.nonces([owner]),
    newDeadline(connection, wallet),
  ])
  const typedData = {
    domain: { name, version, chainId: connection.chain.id, verifyingContract: token },
    types: PERMIT_TYPES,
    primaryType: 'Permit',
    message: { owner, spender: connection.network.vault, value, nonce, deadline },
  } as const
  // A name that is not valid UTF-8, such as a wrapper's that was cut inside a character, cannot be signed as text.
  if (domainSeparator({ domain: typedData.domain }) !== separator) return undefined
  onProgress?.({ stage: 'permit' })
  await checkWallet(connection, wallet)
  try {
    const signature = await cancellable(wallet.signTypedData(typedData), signal)
    if (!isAddressEqual(await recoverTypedDataAddress({ ...typedData, signature }), owner)) return undefined
    const { r, s, yParity } = parseSignature(signature)
    return { deadline, v: 27 + yParity, r, s }
  } catch (error) {
    if (FINAL_FAILURES.includes(normalizeError(error).code)) throw error
    return undefined
  }
}

/** What a commit must bring along. It is empty once the allowance is in place. */
export interface Allowance {
  permit?: Permit
  /** To go before the commit in one batch. */
  approvals?: Batch
}

/** A commit without its approval would revert, and block a Safe's queue with nothing on chain to show it. */
async function checkNothingProposed(connection: Connection, wallet: Address) {
  for (const proposal of await bookOf(connection).list()) {
    if (proposal.wallet !== wallet || proposal.chainId !== connection.chain.id) continue
    if (['executed', 'failed', 'rejected'].includes(await proposalState(connection, proposal))) continue
    throw new GhostError(
      'WALLET_BUSY',
      'Another request waits in your wallet, and may use up the approval that this one needs. Execute or reject it, then try again.',
      { retryable: true },
    )
  }
}

/** Lets `spender` take exactly `amount`, in as few confirmations as the wallet can. Only the vault takes a permit. */
export async function allow(
  connection: Connection,
  wallet: Wallet,
  approval: Approval,
  options: BuildOptions,
): Promise<Allowance> {
  const calls = (await approvalSteps(connection, wallet.account.address, approval)).map(({ call }) => call)
  const isContract = await isContractWallet(connection, wallet.account)
  if (calls.length === 0 && isContract) await checkNothingProposed(connection, wallet.account.address)
  if (calls.length === 0) return {}
  const support = await options.batchSupport?.()
  // A contract wallet would have its owners sign a message that the token cannot check.
  const canPermit = approval.spender === connection.network.vault && !isContract
  // Nobody is asked to upgrade their account for what a permit can do.
  const prefersPermit = canPermit && (!support || support.needsUpgrade)
  const permit = prefersPermit && (await signPermit(connection, wallet, approval.token, approval.amount, options))
  if (permit) return { permit }
  if (support) return { approvals: { calls, isAtomic: support.isAtomic } }
  await approveExactly(connection, wallet, approval, options, () => options.onProgress?.({ stage: 'approving' }))
  return {}
}
