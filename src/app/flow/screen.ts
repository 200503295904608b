import type { AccountView } from '../../sdk/client/internal/accounts.ts'
import { approvalRequestOf } from '../../sdk/client/internal/policies.ts'
import { type Operation, type Status, statusOf } from '../../sdk/client/internal/transfers.ts'

interface WizardState {
  /** The id of the operation that the draft names, or an empty text. */
  draftId: string
  isReviewing: boolean
  operations: Operation[]
  /** The plan that the user confirmed since this page was opened. */
  confirmed?: Operation
  /** An operation to go on with, although the draft does not name it. */
  unfinished?: Operation
  view: Pick<AccountView, 'notes' | 'deliveries'>
}

type Screen =
  | { name: 'form' | 'review'; operation?: undefined; status?: undefined }
  /** A run without `confirmed` sends nothing until the user says so. */
  | { name: 'approval' | 'run'; operation: Operation; status: Status; confirmed?: Operation }

/** Which screen a wizard shows. The journal's copy of an operation is newer than the plan that was confirmed. */
export function screenOf({ draftId, isReviewing, operations, confirmed, unfinished, view }: WizardState): Screen {
  const operation = operations.find(({ id }) => id === draftId) ?? (confirmed?.id === draftId ? confirmed : unfinished)
  if (!operation) return { name: isReviewing ? 'review' : 'form' }
  const status = statusOf(operation, view)
  if (confirmed?.id === operation.id) return { name: 'run', operation, status, confirmed }
  const isUnsent = !operation.steps[0]?.maybeSubmitted && status.steps[0] === 'open'
  return { name: isUnsent && approvalRequestOf(operation) ? 'approval' : 'run', operation, status }
}
