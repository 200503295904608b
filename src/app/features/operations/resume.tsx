import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { planResumption } from '../../../sdk/actions/transfers.ts'
import type { SpendOperation } from '../../../sdk/operations/operation.ts'
import { type Operation, quoteOf } from '../../../sdk/operations/operation.ts'
import type { Session } from '../../../sdk/operations/session.ts'
import { sumOf } from '../../../sdk/operations/status.ts'
import { stringify } from '../../../sdk/storage/json.ts'
import { Button } from '../../ui/form.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { routeOf, useQuote, withForwarding } from '../relayer/route.ts'
import { RouteChoice } from '../relayer/route-choice.tsx'
import type { AppToken } from '../tokens/tokens.tsx'
import { Confirm } from './confirm.tsx'
import { describe } from './describe.ts'

interface Props {
  session: Session
  operation: SpendOperation
  token: AppToken
  /** The failure that is on screen already. */
  shownError?: Error
  onContinue(planned: Operation): void
}

/** The way on for a spend that stopped: as before, or through someone else at today's price. */
export function ResumeSpend({ session, operation, token, shownError, onContinue }: Props) {
  const [route, setRoute] = useState(() => routeOf(operation))
  const { quote, isReady, isWaiting, ...quoting } = useQuote(
    withForwarding(route, operation.kind === 'forward' ? operation.forwarding : undefined),
    operation.token,
  )
  const priced = useQuery({
    queryKey: ['private', 'resume', operation.id, stringify(quote)],
    queryFn: () => planResumption(session, operation, quote),
    enabled: isReady,
    gcTime: 0,
    structuralSharing: false,
    placeholderData: keepPreviousData,
  })
  const error = quoting.error ?? priced.error
  const next = isReady && !error ? priced.data : undefined
  const fee = next?.status.fee
  return (
    <>
      {!describe(operation).walletOnly && <RouteChoice route={route} onChange={setRoute} />}
      {isWaiting && <Loading>Asking the relayer for its fee…</Loading>}
      {error && error.message === shownError?.message ? (
        <Button onClick={quoting.refetch}>Ask the relayer again</Button>
      ) : (
        <ErrorNotice error={error} onRetry={quoting.error ? quoting.refetch : priced.refetch} />
      )}
      {next && quoteOf(next.operation) && fee !== undefined && fee !== sumOf(operation.steps, (step) => step.fee) && (
        <p>This way, the relayer’s fee comes to {amountText(fee, token)} in all.</p>
      )}
      {next && (
        <Confirm
          operation={next.operation}
          status={next.status}
          agreed={operation}
          token={token}
          disabled={priced.isPlaceholderData}
          label="Continue"
          onConfirm={() => onContinue(next.operation)}
        />
      )}
    </>
  )
}
