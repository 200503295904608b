import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import { NATIVE } from '../../../sdk/config/deployment.ts'
import type { Operation } from '../../../sdk/operations/journal.ts'
import { networkFeeOf, privacyOf } from '../../../sdk/operations/plan.ts'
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
import { nameOf, whatIsPublic } from './describe.ts'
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
  plan(quote?: Quote): Promise<Operation>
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
  plan,
  onConfirm,
  onBack,
  backLabel = 'Back',
}: Props) {
  const { address } = useAccount()
  const { quote, isReady, isWaiting, ...quoting } = useQuote(kind === 'commit' ? undefined : route, token.address)
  // A plan is for one review. One left over from an earlier review would be for another amount, or already done.
  const [reviewId] = useState(() => crypto.randomUUID())
  const planning = useQuery({
    queryKey: ['private', 'review', reviewId, address, stringify(quote)],
    async queryFn() {
      const operation = await plan(quote)
      const sender = quote
        ? { 'Sent by': `The relayer at ${new URL(quote.url).host}` }
        : {
            [kind === 'commit' ? 'From' : 'Sent by']: address && <code>{address}</code>,
            'Network fee': ceilingText(await networkFeeOf(session, operation)),
          }
      return { operation, sender, privacy: await privacyOf(session, operation, address) }
    },
    enabled: isReady,
    gcTime: 0,
    refetchOnWindowFocus: false,
    structuralSharing: false,
    placeholderData: keepPreviousData,
  })
  const error = quoting.error ?? planning.error
  const data = !error && (isReady || isWaiting) ? planning.data : undefined
  const shownQuote = quote ?? (data?.operation.kind === 'reveal' ? data.operation.quote : undefined)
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
          token={token}
          more={{ ...data.sender, 'Becomes public': whatIsPublic(data.operation) }}
        />
      )}
      {kind !== 'commit' &&
        (walletOnly ? <p className="hint">{walletOnly}</p> : <RouteChoice route={route} onChange={onRoute} />)}
      {kind === 'reveal' && token.address !== NATIVE && route.by !== 'wallet' && !route.forwards && (
        <GasDropChoice route={route} onChange={onRoute} most={shownQuote?.maxGasDrop ?? 0n} />
      )}
      {data && (
        <>
          {data.operation.label ? (
            <Hiding
              label={data.operation.label}
              count={data.privacy.anonymitySet + (kind === 'commit' ? data.operation.steps.length : 0)}
            />
          ) : (
            <PrivacyMeter report={data.privacy} committing={kind === 'commit'} isRuled={!!data.operation.policy} />
          )}
          {data.operation.policy && ruleOf(data.operation.policy).kind === 'custom' && (
            <PolicyTrial policy={data.operation.policy} token={token.address} />
          )}
          <Confirm
            operation={data.operation}
            token={token}
            disabled={!isReady || planning.isFetching || planning.isPlaceholderData}
            label={
              'approval' in data.operation ? 'Ask for approval' : `Confirm ${nameOf(data.operation).toLowerCase()}`
            }
            onConfirm={() => onConfirm(data.operation)}
          />
        </>
      )}
    </Card>
  )
}
