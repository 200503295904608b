import { decodeAbiParameters, encodeAbiParameters, type Hex, hexToBytes, parseAbiParameters, toHex } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { contextOf, type Pair, type SpendTerms, spendDigest } from '../../../protocol/spend.ts'
import type { Network } from '../../chain/connection.ts'
import { sdkAddress, tagOf } from '../../config/deployment.ts'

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
