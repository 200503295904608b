import { type Address, encodeFunctionData } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Scanner } from '../account/scanner.ts'
import type { Connection } from '../chain/connection.ts'
import type { FollowOptions } from '../chain/follow.ts'
import { transact } from '../chain/transact.ts'
import type { Wallet } from '../chain/wallet.ts'
import { requireContract } from '../config/deployment.ts'
import { type ApprovalRequest, digestOf } from '../contracts/policies/approval-request.ts'
import { approversOf } from '../contracts/policies/judge.ts'
import { decodeRule } from '../contracts/policies/rules.ts'
import { keyReused } from '../core/idempotency-key.ts'
import { DMSRegistry, ThresholdWitness } from '../generated/abis.ts'
import { isSameRequest } from '../operations/matching.ts'
import type { Operation } from '../operations/operation.ts'
import { approvalRequestOf } from '../operations/rule-check.ts'
import { storeOperation } from '../operations/run.ts'
import type { Session } from '../operations/session.ts'

interface Services {
  connection: Connection
  scanner: Scanner
}

/**
 * Stores a reveal that awaits approvals, and returns what is to be approved. That is read back from the journal, because
 * approvals cover the very outputs that will be sent, and an earlier call may have stored others.
 */
export async function storeForApproval(session: Session, planned: Operation): Promise<ApprovalRequest> {
  const find = async () => (await session.journal.list()).find(({ id }) => id === planned.id)
  const earlier = await find()
  if (earlier && !isSameRequest(earlier, planned, session.connection.network.deployment))
    throw keyReused('was used for another request')
  await storeOperation(session, planned)
  return approvalRequestOf((await find()) as Operation) as ApprovalRequest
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

export function checkApprover(among: readonly Address[], wallet: Address) {
  if (!among.includes(wallet))
    throw new GhostError('WRONG_WALLET', 'This wallet is not one that the rule asks. Switch to one that is.', {
      retryable: true,
    })
}

export async function approve(
  services: Services,
  wallet: Wallet,
  request: ApprovalRequest,
  options: FollowOptions = {},
) {
  const { connection } = services
  const { address } = wallet.account
  checkApprover((await approvalState(services, request)).among, address)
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
