// Not exported by the package. Reveal policies, their approvals and check-ins.

export type { Policy } from '../../../protocol/tag.ts'
export { approvalState, approve, checkIn } from '../../actions/approvals.ts'
export { reminderCalendar, reminderLead } from '../../actions/reminder.ts'
export { type ApprovalRequest, digestOf } from '../../contracts/policies/approval-request.ts'
export {
  encodeParamFields,
  listedPolicies,
  paramFields,
  parsePolicyParams,
  tryPolicy,
} from '../../contracts/policies/custom.ts'
export { opensAt, refusalBy } from '../../contracts/policies/judge.ts'
export {
  BUILT_IN_POLICIES,
  builtInKindOf,
  checkPolicy,
  decodeRule,
  encodeRule,
  MAX_DESTINATIONS,
  MAX_WITNESSES,
  type Rule,
} from '../../contracts/policies/rules.ts'
export { APPROVAL_NEEDS_WALLET } from '../../operations/kinds/release.ts'
export { approvalRequestOf } from '../../operations/rule-check.ts'
