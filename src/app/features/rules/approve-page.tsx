import { useLocation } from '@tanstack/react-router'
import { zeroAddress } from 'viem'
import type { PoolView } from '../../../sdk/client/internal/accounts.ts'
import { formatTime } from '../../../sdk/client/internal/basics.ts'
import { type ApprovalRequest, digestOf } from '../../../sdk/client/internal/policies.ts'
import { parseApprovalLink } from '../../../sdk/client/internal/transfers.ts'
import { check } from '../../lib/action.ts'
import { nowIn } from '../../lib/chain-time.ts'
import { SyncStatus } from '../../shared/account/view.tsx'
import { chain, network } from '../../shared/runtime.ts'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import { usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { Card, Facts, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { ApprovalList, ApproveButton, useApprovals } from './approval-state.tsx'

function Request({ request, pool }: { request: ApprovalRequest; pool: PoolView }) {
  const { amount, fee, gasDrop, recipient, relayer, deadline, outLeaves } = request
  const token = useTokens(pool).at(request.token)
  const { data: state, error, refetch } = useApprovals(request)
  const over = state?.isSpent
    ? 'This money has been revealed, so there is nothing left to approve.'
    : deadline !== 0n && deadline < nowIn(pool) && 'This request has lapsed.'
  return (
    <Card title="What you would approve">
      <CopyWarning token={token} />
      <Facts
        rows={{
          Amount: <strong>{amountText(amount - fee, token)}</strong>,
          'Unlisted token': !token.listed && <code>{token.address}</code>,
          To: recipient === zeroAddress ? 'Nobody in public' : <code>{recipient}</code>,
          Fee: fee > 0n && (
            <>
              <strong>{amountText(fee, token)}</strong> on top, to <code>{relayer}</code>
            </>
          ),
          'Gas drop': gasDrop > 0n && `${amountText(gasDrop, chain.nativeCurrency)}, paid by whoever sends it`,
          'The rest': outLeaves.some(Boolean)
            ? 'Stays under the same rule. Who holds it then cannot be seen.'
            : 'There is none.',
          'Good until': deadline === 0n ? 'For ever' : formatTime(Number(deadline)),
          'Your wallet shows': <code>{digestOf(network, request)}</code>,
        }}
      />
      <p className="hint">
        That last value was worked out in this browser from the details above. A link does not show who made it, so
        check with the person who asked.
      </p>
      <ErrorNotice error={error} onRetry={refetch} />
      {state && <ApprovalList state={state} />}
      {over && (
        <Notice>
          <p>{over}</p>
        </Notice>
      )}
      {state && !over && <ApproveButton request={request} state={state} />}
    </Card>
  )
}

export function ApprovePage() {
  const { searchStr } = useLocation()
  const { value: request, error } = check(() => parseApprovalLink(searchStr, network))
  const pool = usePool()
  return (
    <Page title="Approve a reveal" lead="You were named as a witness: this money moves only with enough approvals.">
      {error && (
        <Notice tone="error">
          <p>{error}</p>
        </Notice>
      )}
      <ErrorNotice error={pool.error} onRetry={pool.refetch} />
      {request &&
        (pool.data ? <Request key={searchStr} request={request} pool={pool.data} /> : !pool.error && <SyncStatus />)}
    </Page>
  )
}
