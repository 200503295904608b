import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { costOf } from '../../../sdk/operations/fees.ts'
import type { SpendOperation } from '../../../sdk/operations/journal.ts'
import { reprice } from '../../../sdk/operations/reprice.ts'
import type { Session } from '../../../sdk/operations/session.ts'
import type { Quote } from '../../../sdk/service/relayer.ts'
import { stringify } from '../../../sdk/storage/json.ts'
import { Button } from '../../ui/form.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { routeOf, useQuote, withOnward } from '../relayer/route.ts'
import { RouteChoice } from '../relayer/route-choice.tsx'
import type { AppToken } from '../tokens/tokens.tsx'
import { Confirm } from './confirm.tsx'

interface Props {
  session: Session
  operation: SpendOperation
  token: AppToken
  /** The failure that is on screen already. */
  shownError?: Error
  onContinue(quote: Quote | undefined): void
}

/** The way on for a spend that stopped: as before, or through someone else at today's price. */
export function ResumeSpend({ session, operation, token, shownError, onContinue }: Props) {
  const [route, setRoute] = useState(() => routeOf(operation))
  const { quote, isReady, isWaiting, ...quoting } = useQuote(withOnward(route, operation.onward), operation.token)
  const priced = useQuery({
    queryKey: ['private', 'resume', operation.id, stringify(quote)],
    queryFn: () => reprice(session, operation, quote),
    enabled: isReady,
    gcTime: 0,
    structuralSharing: false,
    placeholderData: keepPreviousData,
  })
  const error = quoting.error ?? priced.error
  const next = isReady && !error ? priced.data : undefined
  const fee = next && costOf(next).fee
  return (
    <>
      {!operation.approval && !operation.label && <RouteChoice route={route} onChange={setRoute} />}
      {isWaiting && <Loading>Asking the relayer for its fee…</Loading>}
      {error && error.message === shownError?.message ? (
        <Button onClick={quoting.refetch}>Ask the relayer again</Button>
      ) : (
        <ErrorNotice error={error} onRetry={quoting.error ? quoting.refetch : priced.refetch} />
      )}
      {next?.quote && fee !== undefined && fee !== costOf(operation).fee && (
        <p>This way, the relayer’s fee comes to {amountText(fee, token)} in all.</p>
      )}
      {next && (
        <Confirm
          operation={next}
          agreed={operation}
          token={token}
          disabled={priced.isPlaceholderData}
          label="Continue"
          onConfirm={() => onContinue(quote)}
        />
      )}
    </>
  )
}
