import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { useLocation } from '@tanstack/react-router'
import { zeroAddress } from 'viem'
import type { PoolView } from '../../../sdk/client/internal/accounts.ts'
import { type ApprovalRequest, digestOf } from '../../../sdk/client/internal/policies.ts'
import { parseApprovalLink } from '../../../sdk/client/internal/transfers.ts'
import { check } from '../../lib/action.ts'
import { nowIn } from '../../lib/chain-time.ts'
import { timeText } from '../../lib/times.ts'
import { SyncStatus } from '../../shared/account/view.tsx'
import { chain, network } from '../../shared/runtime.ts'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import { usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Card, Facts, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { ApprovalList, ApproveButton, useApprovals } from './approval-state.tsx'

function Request({ request, pool }: { request: ApprovalRequest; pool: PoolView }) {
  const { amount, fee, gasDrop, recipient, relayer, deadline, outLeaves } = request
  const token = useTokens(pool).at(request.token)
  const { data: state, error, refetch } = useApprovals(request)
  const [feeText, coin] = [amountText(fee, token), amountText(gasDrop, chain.nativeCurrency)]
  const over = state?.isSpent
    ? t`This money has been revealed, so there is nothing left to approve.`
    : deadline !== 0n && deadline < nowIn(pool) && t`This request has lapsed.`
  return (
    <Card title={t`What you would approve`}>
      <CopyWarning token={token} />
      <div className="lead">
        <Facts
          rows={{
            [t`Amount`]: <Figure>{amountText(amount - fee, token)}</Figure>,
            [t`To`]: recipient === zeroAddress ? t`Nobody in public` : <code>{recipient}</code>,
          }}
        />
      </div>
      <Facts
        rows={{
          [t`Unlisted token`]: !token.listed && <code>{token.address}</code>,
          [t`Fee`]: fee > 0n && (
            <Trans>
              <strong>{feeText}</strong> on top, to <code>{relayer}</code>
            </Trans>
          ),
          [t`Gas drop`]: gasDrop > 0n && t`${coin}, paid by whoever sends it`,
          [t`The rest`]: outLeaves.some(Boolean)
            ? t`Stays under the same rule. Who holds it then cannot be seen.`
            : t`There is none.`,
          [t`Good until`]: deadline === 0n ? t`For ever` : timeText(Number(deadline)),
          [t`Your wallet shows`]: <code>{digestOf(network, request)}</code>,
        }}
      />
      <p className="hint">{t`That last value was worked out in this browser from the details above. A link does not show who made it, so check with the person who asked.`}</p>
      <ErrorNotice background error={error} onRetry={refetch} />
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
    <Page
      title={t`Approve a reveal`}
      lead={t`You were named as a witness: this money moves only with enough approvals.`}
    >
      {error && (
        <Notice tone="error">
          <p>{error}</p>
        </Notice>
      )}
      <ErrorNotice background error={pool.error} onRetry={pool.refetch} />
      {request &&
        (pool.data ? <Request key={searchStr} request={request} pool={pool.data} /> : !pool.error && <SyncStatus />)}
    </Page>
  )
}
