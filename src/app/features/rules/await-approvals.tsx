import { t } from '@lingui/core/macro'
import { type ApprovalRequest, approvalRequestOf } from '../../../sdk/client/internal/policies.ts'
import { approvalLink } from '../../../sdk/client/internal/transfers.ts'
import { Summary } from '../../flow/summary.tsx'
import { useStopping } from '../../flow/use-run.ts'
import type { ApprovalProps } from '../../flow/views.ts'
import { nowIn } from '../../lib/chain-time.ts'
import { timeText } from '../../lib/times.ts'
import { network } from '../../shared/runtime.ts'
import { WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice, Skeleton } from '../../ui/notice.tsx'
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
  const deadline = timeText(Number(request.deadline))
  const isWaiting = state && !state.isEnough && !hasLapsed
  return (
    <Card title={state?.isEnough ? t`Approved` : t`Awaiting approval`}>
      <Summary operation={operation} status={status} views={ruleViews} token={token} />
      <ErrorNotice error={stopping.error} />
      <ErrorNotice background error={error} onRetry={refetch} />
      {state ? <ApprovalList state={state} /> : !error && <Skeleton label={t`Looking for approvals…`} rows={1} />}
      {hasLapsed && (
        <Notice tone="warning">
          <p>{t`This request has lapsed. The money has not moved: give it up, and ask again.`}</p>
        </Notice>
      )}
      {isWaiting && state.rule.kind === 'switch' && <ApproveButton request={request} state={state} />}
      {isWaiting && state.rule.kind === 'witnesses' && (
        <>
          <p>
            {t`Send this link to the witnesses. It shows the amount and the recipient, and cannot move the money. You can close this page, and finish from the home page of this browser until ${deadline}.`}
          </p>
          <Shareable name={t`link for witnesses`} text={approvalLink(location.href, network, request)} clipped />
        </>
      )}
      {state?.isEnough && !hasLapsed && (
        <WalletGate why={t`A wallet sends the transaction and pays its network fee.`}>
          <Button primary onClick={onSend}>{t`Send it`}</Button>
        </WalletGate>
      )}
      <Button quiet disabled={stopping.busy} onClick={stopping.run}>{t`Give up`}</Button>
    </Card>
  )
}
