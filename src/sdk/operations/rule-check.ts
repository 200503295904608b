// Reveals of notes under a policy.
import { GhostError } from '../../protocol/error.ts'
import type { OwnedNote } from '../account/notes.ts'
import { chainTime } from '../chain/time.ts'
import { type ApprovalRequest, digestOf } from '../contracts/policies/approval-request.ts'
import { refusalBy } from '../contracts/policies/judge.ts'
import { decodeRule } from '../contracts/policies/rules.ts'
import type { Operation, OperationOf, SpendStep } from './operation.ts'
import type { Session } from './session.ts'
import { termsOf } from './spend.ts'

/** What is to be approved, if the operation needs that. */
export function approvalRequestOf(operation: Operation): ApprovalRequest | undefined {
  if (operation.kind !== 'release' || !operation.approval || !operation.steps[0]) return undefined
  const {
    approval,
    steps: [step],
  } = operation
  const outLeaves = [step.outputs[0].leaf, step.outputs[1].leaf] as const
  const terms = termsOf(operation, step, approval.deadline)
  return { ...terms, nullifier: approval.nullifier, outLeaves, amount: step.revealed }
}

/** Judges a step by its note's rule, locally, and throws the reason if the vault would refuse it. */
export async function checkRule(
  { connection, scanner }: Session,
  operation: OperationOf<'release'>,
  step: SpendStep,
  note: OwnedNote,
) {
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
