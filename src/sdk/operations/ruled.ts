// Reveals of notes under a policy.
import { type Address, zeroAddress } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { SpendTerms } from '../../protocol/spend.ts'
import type { OwnedNote } from '../account/view.ts'
import { chainTime } from '../chain/time.ts'
import { type ApprovalRequest, digestOf } from '../contracts/policies/approval-request.ts'
import { refusalBy } from '../contracts/policies/judge.ts'
import { decodeRule } from '../contracts/policies/rules.ts'
import type { SpendOperation, SpendStep } from './journal.ts'
import type { Session } from './session.ts'

export function termsOf(operation: SpendOperation, step: SpendStep, deadline: bigint): SpendTerms {
  return {
    token: operation.token,
    policyId: operation.policy?.policyId ?? zeroAddress,
    policyParams: operation.policy?.policyParams ?? '0x',
    recipient: step.forwarder ?? (operation.kind === 'reveal' ? (operation.to as Address) : zeroAddress),
    relayer: operation.quote?.relayer ?? zeroAddress,
    fee: step.fee ?? 0n,
    gasDrop: step.gasDrop ?? 0n,
    deadline,
    memos: [step.outputs[0].memo, step.outputs[1].memo],
  }
}

/** What is to be approved, if the operation needs that. */
export function approvalRequestOf(operation: SpendOperation): ApprovalRequest | undefined {
  const {
    approval,
    steps: [step],
  } = operation
  if (!approval || !step) return undefined
  const outLeaves = [step.outputs[0].leaf, step.outputs[1].leaf] as const
  return {
    ...termsOf(operation, step, approval.deadline),
    nullifier: approval.nullifier,
    outLeaves,
    amount: step.revealed,
  }
}

export const needsWallet = () =>
  new GhostError(
    'POLICY_REFUSED',
    'An approval fixes the fee and the deadline, and a relayer holds neither for long. Send this from a wallet.',
  )

/** Judges a step by its note's rule, locally, and throws the reason if the vault would refuse it. */
export async function checkRule(
  { connection, scanner }: Session,
  operation: SpendOperation,
  step: SpendStep,
  note: OwnedNote,
) {
  if (!operation.policy) return
  const { network, client } = connection
  const rule = decodeRule(network.deployment, operation.policy)
  const request = approvalRequestOf(operation)
  const time = await chainTime(client)
  if (request && request.deadline < time)
    throw new GhostError('POLICY_REFUSED', 'This request has lapsed. Give it up, and ask again.')
  const { approvals, lastCheckIn } = await scanner.evidence({
    policyId: operation.policy.policyId,
    nullifier: note.nullifier,
    digest: request && digestOf(network, request),
    owner: rule.kind === 'switch' ? rule.owner : undefined,
  })
  const { recipient, relayer, fee } = termsOf(operation, step, 0n)
  const reason = refusalBy(rule, { time, recipient, relayer: fee > 0n ? relayer : undefined, approvals, lastCheckIn })
  if (reason) throw new GhostError('POLICY_REFUSED', reason, { retryable: true })
}
