import { formatTime } from '../../../sdk/client/internal/basics.ts'
import { type ApprovalRequest, approvalRequestOf } from '../../../sdk/client/internal/policies.ts'
import { approvalLink } from '../../../sdk/client/internal/transfers.ts'
import { Summary } from '../../flow/summary.tsx'
import { useStopping } from '../../flow/use-run.ts'
import type { ApprovalProps } from '../../flow/views.ts'
import { nowIn } from '../../lib/chain-time.ts'
import { network } from '../../shared/runtime.ts'
import { WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { Shareable } from '../../ui/values.tsx'
import { ApprovalList, ApproveButton, useApprovals } from './approval-state.tsx'
import { ruleViews } from './views.tsx'

export function AwaitApprovals({
  account: { session, view },
  operation,
  status,
  token,
  onSend,
  onStopped,
}: ApprovalProps) {
  const request = approvalRequestOf(operation) as ApprovalRequest
  const { data: state, error, refetch } = useApprovals(request)
  const hasLapsed = request.deadline < nowIn(view)
  const stopping = useStopping(session, operation, onStopped)
  const isWaiting = state && !state.isEnough && !hasLapsed
  return (
    <Card title={state?.isEnough ? 'Approved' : 'Awaiting approval'}>
      <Summary operation={operation} status={status} views={ruleViews} token={token} />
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
