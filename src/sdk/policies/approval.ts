import {
  type Address,
  decodeAbiParameters,
  encodeAbiParameters,
  encodeFunctionData,
  type Hex,
  hexToBytes,
  parseAbiParameters,
  toHex,
} from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { contextOf, type Pair, type SpendTerms, spendDigest } from '../../protocol/spend.ts'
import type { Connection, Network } from '../chain/connection.ts'
import type { FollowOptions } from '../chain/follow.ts'
import { transact } from '../chain/transact.ts'
import type { Wallet } from '../chain/wallet.ts'
import { requireContract, sdkAddress, tagOf } from '../deployment.ts'
import { DMSRegistry, ThresholdWitness } from '../generated/abis.ts'
import type { Scanner } from '../sync/scanner.ts'
import { approversOf } from './judge.ts'
import { decodeRule } from './rules.ts'

/** All that a spend's digest is made from. It cannot spend, and does not say which note is meant. */
export interface ApprovalRequest extends SpendTerms {
  nullifier: bigint
  outLeaves: Pair<bigint>
  amount: bigint
}

const LAYOUT = parseAbiParameters(
  '(uint256 nullifier, uint256[2] outLeaves, uint256 amount, address token, address policyId, bytes policyParams, address recipient, address relayer, uint256 fee, uint256 gasDrop, uint256 deadline, bytes[2] memos)',
)

export const encodeApprovalRequest = (request: ApprovalRequest) => hexToBytes(encodeAbiParameters(LAYOUT, [request]))

export function decodeApprovalRequest({ deployment }: Pick<Network, 'deployment'>, bytes: Uint8Array): ApprovalRequest {
  const [request] = decodeAbiParameters(LAYOUT, bytes)
  if (encodeAbiParameters(LAYOUT, [request]) !== toHex(bytes) || request.fee > request.amount)
    throw new GhostError('INVALID_INPUT', 'This request is damaged.')
  return { ...request, token: sdkAddress(deployment, request.token) }
}

/** A witness computes this from the very fields that they are shown, and never takes the requester's word for it. */
export function digestOf({ deployment, vault }: Network, request: ApprovalRequest): Hex {
  const tag = tagOf(deployment, { token: request.token, policy: request })
  return spendDigest({ ...request, tag, context: contextOf(deployment.chainConfig.chainId, vault, request) })
}

interface Services {
  connection: Connection
  scanner: Scanner
}

/** Who is asked, and who has approved, from the unfiltered logs. */
export async function approvalState({ connection: { network }, scanner }: Services, request: ApprovalRequest) {
  const rule = decodeRule(network.deployment, request)
  const { among, needed } = approversOf(rule)
  if (needed === 0) throw new GhostError('INVALID_POLICY', 'This request is not under a rule that takes approvals.')
  const { approvals, isSpent } = await scanner.evidence({ ...request, digest: digestOf(network, request) })
  const approved = among.filter((address) => approvals.includes(address))
  return { rule, among, needed, approved, isEnough: approved.length >= needed, isSpent }
}

export async function approve(
  services: Services,
  wallet: Wallet,
  request: ApprovalRequest,
  options: FollowOptions = {},
) {
  const { connection } = services
  const { address } = wallet.account
  if (!(await approvalState(services, request)).among.includes(address))
    throw new GhostError('WRONG_WALLET', 'This wallet is not one that the rule asks. Switch to one that is.', {
      retryable: true,
    })
  const data = encodeFunctionData({
    abi: ThresholdWitness,
    functionName: 'approve',
    args: [digestOf(connection.network, request)],
  })
  const landed = async () => (await approvalState(services, request)).approved.includes(address)
  await transact(connection, wallet, { to: request.policyId, data }, landed, options)
}

/** Starts the period of all of `owner`'s switches anew. */
export async function checkIn({ connection }: Services, wallet: Wallet, owner: Address, options: FollowOptions = {}) {
  if (wallet.account.address !== owner)
    throw new GhostError('WRONG_WALLET', `Only ${owner} can check in. Switch your wallet to it.`, { retryable: true })
  const address = requireContract(connection.network.deployment, 'DMS_REGISTRY_ADDRESS')
  const last = () =>
    connection.client.readContract({ abi: DMSRegistry, address, functionName: 'lastCheckIn', args: [owner] })
  const [before, block] = await Promise.all([last(), connection.client.getBlockNumber()])
  // Two blocks can carry one time, and a second check-in within it changes nothing.
  const landed = async () => {
    const [now, head] = await Promise.all([last(), connection.client.getBlock()])
    return now > before || (head.number > block && now === head.timestamp)
  }
  await transact(
    connection,
    wallet,
    { to: address, data: encodeFunctionData({ abi: DMSRegistry, functionName: 'checkIn' }) },
    landed,
    options,
  )
}
