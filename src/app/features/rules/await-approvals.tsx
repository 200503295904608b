import { approvalLink } from '../../../sdk/actions/links.ts'
import type { ApprovalRequest } from '../../../sdk/contracts/policies/approval-request.ts'
import { formatTime } from '../../../sdk/core/time.ts'
import { statusOf } from '../../../sdk/operations/kinds/index.ts'
import type { Operation } from '../../../sdk/operations/operation.ts'
import { stopOperation } from '../../../sdk/operations/run.ts'
import { useAction } from '../../lib/action.ts'
import { network, queryClient } from '../../runtime.ts'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { Shareable } from '../../ui/values.tsx'
import { type AccountState, accountKey } from '../account/view.tsx'
import { Summary } from '../operations/summary.tsx'
import type { AppToken } from '../tokens/tokens.tsx'
import { WalletGate } from '../wallet/wallet.tsx'
import { ApprovalList, ApproveButton, useApprovals } from './approval-state.tsx'
import { nowIn } from './rule-text.tsx'

interface Props {
  account: AccountState
  operation: Operation
  request: ApprovalRequest
  token: AppToken
  onSend(): void
  onStopped(): void
}

export function AwaitApprovals({ account: { session, view }, operation, request, token, onSend, onStopped }: Props) {
  const { data: state, error, refetch } = useApprovals(request)
  const hasLapsed = request.deadline < nowIn(view)
  const stopping = useAction(async () => {
    await stopOperation(session, operation)
    await queryClient.refetchQueries({ queryKey: accountKey(session) })
    onStopped()
  })
  const isWaiting = state && !state.isEnough && !hasLapsed
  return (
    <Card title={state?.isEnough ? 'Approved' : 'Awaiting approval'}>
      <Summary operation={operation} status={statusOf(operation, view)} token={token} />
      <ErrorNotice error={stopping.error ?? error} onRetry={error ? refetch : undefined} />
      {state ? <ApprovalList state={state} /> : !error && <Loading>Looking for approvals…</Loading>}
      {hasLapsed && (
        <Notice tone="warning">
          <p>This request has lapsed. The money has not moved: give it up, and ask again.</p>
        </Notice>
      )}
      {isWaiting && state.rule.kind === 'switch' && <ApproveButton request={request} state={state} />}
      {isWaiting && state.rule.kind === 'witnesses' && (
        <>
          <p>
            Send this link to the witnesses. It shows the amount and the recipient, and cannot move the money. You can
            close this page, and finish from the home page of this browser until {formatTime(Number(request.deadline))}.
          </p>
          <Shareable name="link for witnesses" text={approvalLink(location.href, network, request)} clipped />
        </>
      )}
      {state?.isEnough && !hasLapsed && (
        <WalletGate why="A wallet sends the transaction and pays its network fee.">
          <Button primary onClick={onSend}>
            Send it
          </Button>
        </WalletGate>
      )}
      <Button disabled={stopping.busy} onClick={stopping.run}>
        Give up
      </Button>
    </Card>
  )
}
