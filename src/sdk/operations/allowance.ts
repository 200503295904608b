import {
  type Address,
  domainSeparator,
  getContract,
  type Hex,
  isAddressEqual,
  parseSignature,
  recoverTypedDataAddress,
} from 'viem'
import { approveExactly } from '../chain/approve.ts'
import type { Connection } from '../chain/connection.ts'
import { checkWallet, newDeadline, type Wallet } from '../chain/wallet.ts'
import { cancellable } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import { GhostERC20 } from '../generated/abis.ts'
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

/** Undefined where the wallet cannot sign one that the token accepts, as with contract wallets and some hardware. */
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
    newDeadline(connection),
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

/** Lets the vault take exactly `amount`. Returns a permit to send along, unless an allowance is in place. */
export async function allowVault(
  connection: Connection,
  wallet: Wallet,
  token: Address,
  amount: bigint,
  options: RunOptions,
) {
  const { client, network } = connection
  const isAllowed = async () =>
    (await client.readContract({
      abi: GhostERC20,
      address: token,
      functionName: 'allowance',
      args: [wallet.account.address, network.vault],
    })) >= amount
  if (await isAllowed()) return undefined

  const permit = await signPermit(connection, wallet, token, amount, options)
  if (permit) return permit

  await approveExactly(connection, wallet, { token, spender: network.vault, amount }, options, () =>
    options.onProgress?.({ stage: 'approving' }),
  )
}
