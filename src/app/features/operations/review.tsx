import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import { networkFeeOf, planTransfer } from '../../../sdk/actions/transfers.ts'
import { NATIVE } from '../../../sdk/config/deployment.ts'
import type { OperationRequest } from '../../../sdk/operations/kinds/index.ts'
import type { Operation } from '../../../sdk/operations/operation.ts'
import { quoteOf } from '../../../sdk/operations/operation.ts'
import type { Session } from '../../../sdk/operations/session.ts'
import type { Quote } from '../../../sdk/service/relayer.ts'
import { stringify } from '../../../sdk/storage/json.ts'
import { chain } from '../../runtime.ts'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { Hiding } from '../apps/label-text.tsx'
import { type Route, useQuote } from '../relayer/route.ts'
import { GasDropChoice, RouteChoice } from '../relayer/route-choice.tsx'
import { PolicyTrial } from '../rules/policy-trial.tsx'
import { ruleOf } from '../rules/rule-text.tsx'
import type { AppToken } from '../tokens/tokens.tsx'
import { Confirm } from './confirm.tsx'
import { describe } from './describe.ts'
import { PrivacyMeter } from './privacy-meter.tsx'
import { Summary } from './summary.tsx'

/** A ceiling needs no more than two digits, and is raised to them, never lowered. */
function ceilingText(fee: bigint): string {
  const unit = 10n ** BigInt(Math.max(0, String(fee).length - 2))
  return `At most about ${amountText(((fee + unit - 1n) / unit) * unit, chain.nativeCurrency)} in all`
}

interface Props {
  session: Session
  kind: Operation['kind']
  token: AppToken
  route: Route
  /** Why no relayer can send it. */
  walletOnly?: string
  onRoute(route: Route): void
  request(quote?: Quote): Promise<OperationRequest> | OperationRequest
  onConfirm(operation: Operation): void
  onBack(): void
  backLabel?: string
}

export function Review({
  session,
  kind,
  token,
  route,
  walletOnly,
  onRoute,
  request,
  onConfirm,
  onBack,
  backLabel = 'Back',
}: Props) {
  const { address } = useAccount()
  const isCommit = ['commit', 'wrap', 'issue'].includes(kind)
  const { quote, isReady, isWaiting, ...quoting } = useQuote(isCommit ? undefined : route, token.address)
  // A plan is for one review. One left over from an earlier review would be for another amount, or already done.
  const [reviewId] = useState(() => crypto.randomUUID())
  const planning = useQuery({
    queryKey: ['private', 'review', reviewId, address, stringify(quote)],
    async queryFn() {
      const review = await planTransfer(session, await request(quote), { quoteFor: () => quote, submitter: address })
      const sender = quote
        ? { 'Sent by': `The relayer at ${new URL(quote.url).host}` }
        : {
            [isCommit ? 'From' : 'Sent by']: address && <code>{address}</code>,
            'Network fee': ceilingText(await networkFeeOf(session, review)),
          }
      return { ...review, sender }
    },
    enabled: isReady,
    gcTime: 0,
    refetchOnWindowFocus: false,
    structuralSharing: false,
    placeholderData: keepPreviousData,
  })
  const error = quoting.error ?? planning.error
  const data = !error && (isReady || isWaiting) ? planning.data : undefined
  const policy = data && 'policy' in data.operation ? data.operation.policy : undefined
  const shownQuote = quote ?? (data && quoteOf(data.operation))
  return (
    <Card
      title="Review"
      action={
        <Button small onClick={onBack}>
          {backLabel}
        </Button>
      }
    >
      <ErrorNotice
        error={error}
        money={quoting.error ? 'Nothing was sent. You can choose another way below.' : 'Nothing was sent.'}
        onRetry={quoting.error ? quoting.refetch : planning.refetch}
      />
      {!data && !error && (isReady || isWaiting) && (
        <Loading>{isWaiting ? 'Asking the relayer for its fee…' : 'Working out the details…'}</Loading>
      )}
      {data && (
        <Summary
          operation={data.operation}
          status={data.status}
          token={token}
          more={{ ...data.sender, 'Becomes public': describe(data.operation).becomesPublic }}
        />
      )}
      {!isCommit &&
        (walletOnly ? <p className="hint">{walletOnly}</p> : <RouteChoice route={route} onChange={onRoute} />)}
      {(kind === 'reveal' || kind === 'release') &&
        token.address !== NATIVE &&
        route.by !== 'wallet' &&
        !route.forwards && <GasDropChoice route={route} onChange={onRoute} most={shownQuote?.maxGasDrop ?? 0n} />}
      {data && (
        <>
          {!data.privacy ? null : 'label' in data.operation ? (
            <Hiding
              label={data.operation.label}
              count={data.privacy.anonymitySet + (isCommit ? data.operation.steps.length : 0)}
            />
          ) : (
            <PrivacyMeter report={data.privacy} committing={isCommit} isRuled={!!policy} />
          )}
          {policy && ruleOf(policy).kind === 'custom' && <PolicyTrial policy={policy} token={token.address} />}
          <Confirm
            operation={data.operation}
            status={data.status}
            token={token}
            disabled={!isReady || planning.isFetching || planning.isPlaceholderData}
            label={
              'approval' in data.operation
                ? 'Ask for approval'
                : `Confirm ${describe(data.operation).name.toLowerCase()}`
            }
            onConfirm={() => onConfirm(data.operation)}
          />
        </>
      )}
    </Card>
  )
}
