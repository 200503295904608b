import { t } from '@lingui/core/macro'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import type { Session } from '../../sdk/client/internal/accounts.ts'
import { GhostError } from '../../sdk/client/internal/basics.ts'
import { NATIVE } from '../../sdk/client/internal/network.ts'
import { approvalRequestOf } from '../../sdk/client/internal/policies.ts'
import {
  isSpend,
  type Operation,
  type OperationKind,
  quoteOf,
  type Review,
} from '../../sdk/client/internal/transfers.ts'
import { sdkText } from '../lib/sdk-text.ts'
import { chain } from '../shared/runtime.ts'
import type { AppToken } from '../shared/tokens/tokens.tsx'
import { roundUp } from '../ui/amounts.ts'
import { Button } from '../ui/form.tsx'
import { Card, Facts, Fold } from '../ui/layout.tsx'
import { ErrorNotice, Notice, Skeleton } from '../ui/notice.tsx'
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
  onBack?(): void
  title?: string
  backLabel?: string
  /** Whether it goes to a public address, where its kind does not tell. */
  isPublic?: boolean
}

function walletFacts({ operation, networkFee }: Review & { networkFee?: bigint }, wallet: Address | undefined) {
  if (networkFee === undefined) return {}
  const most = amountText(roundUp(networkFee, 2), chain.nativeCurrency)
  return {
    [isSpend(operation) ? t`Sent by` : t`From`]: wallet && <code>{wallet}</code>,
    [t`Network fee`]: t`Up to ${most}`,
  }
}

function confirmLabel({ operation, status }: Review) {
  if (status.isDone) return t`Show the result`
  const transfer = describe(operation).name.toLowerCase()
  return approvalRequestOf(operation) ? t`Ask for approval` : t`Confirm ${transfer}`
}

const ResumedNotice = ({ status }: Pick<Review, 'status'>) => (
  <Notice tone={status.isDone ? 'success' : 'warning'}>
    <p>
      {status.isDone
        ? t`All of this has already arrived, so nothing more is sent.`
        : t`You began this same transfer before. Confirming continues it, and sends only what is missing.`}
    </p>
  </Notice>
)

export function ReviewScreen(props: Props) {
  const { session, kind, token, views = {}, onRoute, walletOnly, backLabel = t`Back` } = props
  const { address } = useAccount()
  const route = isCommitKind(kind) ? undefined : props.route
  const { plan: review, ...state } = useReview(session, props.request, route, token.address)
  const quote = state.quote ?? (review && quoteOf(review.operation))
  const host = route?.by !== 'wallet' && quote && new URL(quote.url).host
  const ownPrivacy = review?.privacy && views.privacy?.(review.operation, review.privacy)
  const report = !ownPrivacy && review?.privacy
  const { available = 0n, delivered } = state.error instanceof GhostError ? state.error.details : {}
  const most = amountText(available, token)
  const canDropGas = (props.isPublic ?? (kind === 'reveal' || kind === 'release')) && token.address !== NATIVE
  return (
    <Card
      title={props.title ?? t`Review`}
      action={
        props.onBack && (
          <Button small onClick={props.onBack}>
            {backLabel}
          </Button>
        )
      }
    >
      <ErrorNotice
        error={state.error}
        money={
          state.hasQuoteFailed
            ? t`Nothing was sent. You can choose another way below.`
            : nothingSentText(state.error, token)
        }
        onRetry={state.retry}
      />
      {props.onAmount && route && available > 0n && !delivered && (
        <Button onClick={() => props.onAmount?.(available)}>{t`Send ${most} instead`}</Button>
      )}
      {state.isPlanning && (
        <Skeleton label={state.isQuoting ? t`Asking the relayer for its fee…` : t`Working out the details…`} />
      )}
      {review?.resumed && <ResumedNotice status={review.status} />}
      {review && (
        <>
          <Summary
            operation={review.operation}
            status={review.status}
            token={token}
            views={views}
            more={{
              ...walletFacts(review, address),
              [t`Becomes public`]: !report && describe(review.operation).becomesPublic,
            }}
          />
          {ownPrivacy}
          {report && (
            <PrivacyMeter operation={review.operation} report={report} token={token} onAmount={props.onAmount} />
          )}
          {views.advice?.(review.operation)}
        </>
      )}
      {route && walletOnly && <p className="hint">{sdkText(walletOnly)}</p>}
      {route && onRoute && !walletOnly && (
        <Fold
          title={t`Advanced`}
          open={route.by !== 'relayer' || (route.gasDrop > 0n && !route.forwards) || state.hasQuoteFailed}
        >
          <RouteChoice route={route} onChange={onRoute} />
          <Facts rows={{ [t`Sent by`]: host && t`The relayer at ${host}` }} />
          {canDropGas && route.by !== 'wallet' && (
            <GasDropChoice route={route} onChange={onRoute} most={quote?.maxGasDrop ?? 0n} />
          )}
        </Fold>
      )}
      {review && (
        <Confirm
          risks={[...(views.risks?.(review.operation) ?? []), ...senderRisks(review, token)]}
          withWallet={needsWallet(review)}
          disabled={!state.isCurrent}
          label={confirmLabel(review)}
          onConfirm={() => props.onConfirm(review.operation)}
        />
      )}
    </Card>
  )
}
