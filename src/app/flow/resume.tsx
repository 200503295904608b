import { t } from '@lingui/core/macro'
import { useState } from 'react'
import type { Session } from '../../sdk/client/internal/accounts.ts'
import { type GhostError, normalizeError } from '../../sdk/client/internal/basics.ts'
import {
  type Operation,
  planResumption,
  quoteOf,
  type SpendOperation,
  type Status,
} from '../../sdk/client/internal/transfers.ts'
import type { AppToken } from '../shared/tokens/tokens.tsx'
import { Fold } from '../ui/layout.tsx'
import { Loading } from '../ui/notice.tsx'
import { amountText } from '../ui/values.tsx'
import { Confirm } from './confirm.tsx'
import { needsWallet, plannedFee, senderRisks } from './confirmations.ts'
import { describe } from './describe.ts'
import { routeOf, withForwarding } from './route.ts'
import { RouteChoice } from './route-choice.tsx'
import { type Standing, StandingNotice } from './standing-notice.tsx'
import { usePricedPlan } from './use-priced-plan.ts'

interface Props {
  session: Session
  operation: SpendOperation
  status: Status
  token: AppToken
  standing: Standing
  /** Why it stopped. */
  failure?: GhostError
  onContinue(planned: Operation): void
}

/** Offers to continue a spend that stopped: as before, or through someone else at today's price. */
export function ResumeSpend({ session, operation, status, token, standing, failure, onContinue }: Props) {
  const [route, setRoute] = useState(() => routeOf(operation))
  const forwarding = operation.kind === 'forward' ? operation.forwarding : undefined
  const { plan, error, ...state } = usePricedPlan(
    withForwarding(route, forwarding),
    operation.token,
    [status.steps, status.delivered],
    (quote) => planResumption(session, operation, quote),
  )
  const isShortAfterMerges =
    !!error &&
    normalizeError(error).code === 'INSUFFICIENT_BALANCE' &&
    status.delivered === 0n &&
    status.merges.length > 0 &&
    !status.steps.includes('unavailable')
  const newFee =
    plan && quoteOf(plan.operation) && plan.status.fee !== plannedFee(operation) && amountText(plan.status.fee, token)
  return (
    <>
      <StandingNotice standing={standing} error={error ?? failure} onRetry={error ? state.retry : undefined} />
      {!describe(operation).walletOnly && (
        <Fold title={t`Advanced`} open={route.by !== 'relayer' || !!(error ?? failure)}>
          <RouteChoice route={route} onChange={setRoute} />
        </Fold>
      )}
      {state.isQuoting && <Loading>{t`Asking the relayer for its fee…`}</Loading>}
      {isShortAfterMerges && (
        <p>{t`The fee has risen, and nothing has been delivered. Give this up and review it again with Max or a smaller amount. The merges so far are kept.`}</p>
      )}
      {plan && !state.isQuoting && (
        <>
          {newFee && <p>{t`This way, the relayer’s fee comes to ${newFee} in all.`}</p>}
          <Confirm
            risks={senderRisks(plan, token, operation)}
            withWallet={needsWallet(plan)}
            disabled={!state.isCurrent}
            label={t`Continue`}
            onConfirm={() => onContinue(plan.operation)}
          />
        </>
      )}
    </>
  )
}
