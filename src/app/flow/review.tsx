import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import type { Session } from '../../sdk/client/internal/accounts.ts'
import { NATIVE } from '../../sdk/client/internal/network.ts'
import { approvalRequestOf } from '../../sdk/client/internal/policies.ts'
import {
  isSpend,
  type Operation,
  type OperationKind,
  quoteOf,
  type Review,
} from '../../sdk/client/internal/transfers.ts'
import { chain } from '../shared/runtime.ts'
import type { AppToken } from '../shared/tokens/tokens.tsx'
import { roundUpToTwoDigits } from '../ui/amounts.ts'
import { Button } from '../ui/form.tsx'
import { Card } from '../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../ui/notice.tsx'
import { amountText } from '../ui/values.tsx'
import { Confirm } from './confirm.tsx'
import { isCommitKind, needsWallet, senderRisks } from './confirmations.ts'
import { describe } from './describe.ts'
import { PrivacyMeter } from './privacy-meter.tsx'
import type { Route } from './route.ts'
import { GasDropChoice, RouteChoice } from './route-choice.tsx'
import { nothingSentText } from './standing.ts'
import { Summary } from './summary.tsx'
import { type RequestFor, useReview } from './use-review.ts'
import type { FlowViews } from './views.ts'

interface Props {
  session: Session
  kind: OperationKind
  token: AppToken
  request: RequestFor
  views?: FlowViews
  /** A commit has none. */
  route?: Route
  onRoute?(route: Route): void
  /** Why no relayer can send it. */
  walletOnly?: string
  /** Puts another amount into the form, where the amount is the user's to choose. */
  onAmount?(amount: bigint): void
  onConfirm(operation: Operation): void
  onBack(): void
  backLabel?: string
}

function senderFacts({ operation, networkFee }: Review & { networkFee?: bigint }, wallet: Address | undefined) {
  const quote = quoteOf(operation)
  if (quote) return { 'Sent by': `The relayer at ${new URL(quote.url).host}` }
  if (networkFee === undefined) return {}
  return {
    [isSpend(operation) ? 'Sent by' : 'From']: wallet && <code>{wallet}</code>,
    'Network fee': `Up to ${amountText(roundUpToTwoDigits(networkFee), chain.nativeCurrency)}`,
  }
}

function confirmLabel({ operation, status }: Review) {
  if (status.isDone) return 'Show the result'
  return approvalRequestOf(operation) ? 'Ask for approval' : `Confirm ${describe(operation).name.toLowerCase()}`
}

const ResumedNotice = ({ status }: Pick<Review, 'status'>) => (
  <Notice tone={status.isDone ? 'success' : 'warning'}>
    <p>
      {status.isDone
        ? 'All of this has already arrived, so nothing more is sent.'
        : 'You began this same transfer before. Confirming continues it, and sends only what is missing.'}
    </p>
  </Notice>
)

export function ReviewScreen(props: Props) {
  const { session, kind, token, views = {}, onRoute, walletOnly, backLabel = 'Back' } = props
  const { address } = useAccount()
  const route = isCommitKind(kind) ? undefined : props.route
  const { plan: review, ...state } = useReview(session, props.request, route, token.address)
  const quote = state.quote ?? (review && quoteOf(review.operation))
  return (
    <Card
      title="Review"
      action={
        <Button small onClick={props.onBack}>
          {backLabel}
        </Button>
      }
    >
      <ErrorNotice
        error={state.error}
        money={
          state.hasQuoteFailed
            ? 'Nothing was sent. You can choose another way below.'
            : nothingSentText(state.error, token)
        }
        onRetry={state.retry}
      />
      {state.isPlanning && (
        <Loading>{state.isQuoting ? 'Asking the relayer for its fee…' : 'Working out the details…'}</Loading>
      )}
      {review?.resumed && <ResumedNotice status={review.status} />}
      {review && (
        <Summary
          operation={review.operation}
          status={review.status}
          token={token}
          views={views}
          more={{ ...senderFacts(review, address), 'Becomes public': describe(review.operation).becomesPublic }}
        />
      )}
      {route && onRoute && (
        <>
          {walletOnly ? <p className="hint">{walletOnly}</p> : <RouteChoice route={route} onChange={onRoute} />}
          {(kind === 'reveal' || kind === 'release') && token.address !== NATIVE && route.by !== 'wallet' && (
            <GasDropChoice route={route} onChange={onRoute} most={quote?.maxGasDrop ?? 0n} />
          )}
        </>
      )}
      {review && (
        <>
          {review.privacy &&
            (views.privacy?.(review.operation, review.privacy) ?? (
              <PrivacyMeter
                report={review.privacy}
                token={token}
                committing={isCommitKind(kind)}
                isRuled={'policy' in review.operation && !!review.operation.policy}
                onAmount={props.onAmount}
              />
            ))}
          {views.advice?.(review.operation)}
          <Confirm
            risks={[...(views.risks?.(review.operation) ?? []), ...senderRisks(review, token)]}
            withWallet={needsWallet(review)}
            disabled={!state.isCurrent}
            label={confirmLabel(review)}
            onConfirm={() => props.onConfirm(review.operation)}
          />
        </>
      )}
    </Card>
  )
}
