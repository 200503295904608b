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
import { Button } from '../ui/form.tsx'
import { ErrorNotice, Loading } from '../ui/notice.tsx'
import { amountText } from '../ui/values.tsx'
import { Confirm } from './confirm.tsx'
import { needsWallet, plannedFee, senderRisks } from './confirmations.ts'
import { describe } from './describe.ts'
import { routeOf, withForwarding } from './route.ts'
import { RouteChoice } from './route-choice.tsx'
import { usePricedPlan } from './use-priced-plan.ts'

interface Props {
  session: Session
  operation: SpendOperation
  status: Status
  token: AppToken
  /** The failure that is on screen already. */
  shownError?: GhostError
  onContinue(planned: Operation): void
}

const isSameFailure = (a: GhostError, b: GhostError) => a.code === b.code && a.reason === b.reason

/** Offers to continue a spend that stopped: as before, or through someone else at today's price. */
export function ResumeSpend({ session, operation, status, token, shownError, onContinue }: Props) {
  const [firstRoute] = useState(() => routeOf(operation))
  const [route, setRoute] = useState(firstRoute)
  const forwarding = operation.kind === 'forward' ? operation.forwarding : undefined
  const { plan, error, ...state } = usePricedPlan(
    withForwarding(route, forwarding),
    operation.token,
    [status.steps, status.delivered],
    (quote) => planResumption(session, operation, quote),
  )
  // After a change of route, a failure is news even if it has the same code.
  const isShownAlready =
    route === firstRoute && !!error && !!shownError && isSameFailure(normalizeError(error), shownError)
  const isShortAfterMerges =
    !!error &&
    normalizeError(error).code === 'INSUFFICIENT_BALANCE' &&
    status.delivered === 0n &&
    status.merges.length > 0 &&
    !status.steps.includes('unavailable')
  return (
    <>
      {!describe(operation).walletOnly && <RouteChoice route={route} onChange={setRoute} />}
      {state.isQuoting && <Loading>Asking the relayer for its fee…</Loading>}
      {isShownAlready ? (
        <Button onClick={state.retry}>{state.hasQuoteFailed ? 'Ask the relayer again' : 'Try again'}</Button>
      ) : (
        <ErrorNotice error={error} onRetry={state.retry} />
      )}
      {isShortAfterMerges && (
        <p>
          The fee has risen, and nothing has been delivered. Give this up and review it again with Max or a smaller
          amount. The merges so far are kept.
        </p>
      )}
      {plan && !state.isQuoting && (
        <>
          {quoteOf(plan.operation) && plan.status.fee !== plannedFee(operation) && (
            <p>This way, the relayer’s fee comes to {amountText(plan.status.fee, token)} in all.</p>
          )}
          <Confirm
            risks={senderRisks(plan, token, operation)}
            withWallet={needsWallet(plan)}
            disabled={!state.isCurrent}
            label="Continue"
            onConfirm={() => onContinue(plan.operation)}
          />
        </>
      )}
    </>
  )
}
