import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { Forwarding, Operation, OperationKind } from '../../sdk/client/internal/transfers.ts'
import type { AccountState } from '../shared/account/view.tsx'
import type { AppToken } from '../shared/tokens/tokens.tsx'
import { amountInputText } from '../ui/amounts.ts'
import { Button } from '../ui/form.tsx'
import { ErrorNotice } from '../ui/notice.tsx'
import { Steps } from '../ui/steps.tsx'
import { isCommitKind } from './confirmations.ts'
import type { Draft } from './draft.ts'
import { ReviewScreen } from './review.tsx'
import { defaultRoute, withForwarding } from './route.ts'
import { Run } from './run.tsx'
import type { RequestFor } from './use-review.ts'
import { useWizard } from './use-wizard.ts'
import type { FlowViews } from './views.ts'

interface Props {
  draft: Draft
  kind: OperationKind
  account: AccountState
  token: AppToken
  request: RequestFor
  views?: FlowViews
  /** Why no relayer can send it. */
  walletOnly?: string
  /** What a forwarder is to do with the money. The review waits while that is unknown. */
  forwarding?: Forwarding | 'unknown'
  /** An operation to go on with, although the draft does not name it. */
  unfinished?: Operation
  /** Whether the wizard shares its page with a list, to which Done then leads. */
  isInPage?: boolean
  /** The steps before the review, which of them `children` is, and the way to another. */
  form?: { steps: string[]; current: number; depth?: number; onStep(step: number): void }
  /** What to offer first once it is done. */
  next?: ReactNode
  children: ReactNode
}

function DoneButtons({ draft, isInPage, next }: Pick<Props, 'draft' | 'isInPage' | 'next'>) {
  if (isInPage) return <Button primary onClick={draft.clear}>{t`Done`}</Button>
  return (
    <div className="row actions">
      {next}
      <Link to="/" className={next ? 'button' : 'button primary'}>{t`Done`}</Link>
      <Button onClick={draft.clear}>{t`Make another`}</Button>
    </div>
  )
}

/** Takes any kind of transfer from its form, `children`, through the review to the chain. */
export function OperationWizard(props: Props) {
  const { draft, kind, account, token, request, views = {}, walletOnly, unfinished } = props
  const { route = defaultRoute(), amount } = draft.useValue()
  const canReview = props.forwarding !== 'unknown'
  const forwarding = props.forwarding === 'unknown' ? undefined : props.forwarding
  const { screen, confirming, sendApproved, onStopped } = useWizard({ draft, kind, account, unfinished, canReview })
  const { steps, current } = props.form ?? { steps: [t`Details`], current: 0 }
  const transfer = screen.operation && { account, token, operation: screen.operation, status: screen.status }
  const back = () => draft.update({ reviewing: false, route: { ...route, gasDrop: 0n } })
  function onStep(step: number) {
    // Forward leads only as far as the form, since a review must follow from the form's own checks.
    if (step >= steps.length) return
    back()
    props.form?.onStep(step)
  }
  return (
    <Steps
      names={[...steps, t`Review`, isCommitKind(kind) ? t`Commit` : t`Send`]}
      current={screen.name === 'form' ? current : steps.length + Number(!!transfer)}
      depth={screen.name === 'form' ? props.form?.depth : undefined}
      onStep={transfer ? undefined : onStep}
    >
      <ErrorNotice error={confirming.error} />
      {screen.name === 'form' && props.children}
      {screen.name === 'review' && (
        <ReviewScreen
          // Another amount is another review, so the old plan and its ticked boxes are gone at once.
          key={amount}
          session={account.session}
          token={token}
          kind={kind}
          views={views}
          route={walletOnly ? { ...route, by: 'wallet' } : withForwarding(route, forwarding)}
          walletOnly={walletOnly}
          onRoute={(next) => draft.update({ route: next })}
          request={request}
          onAmount={(next) => draft.update({ amount: amountInputText(next, token.decimals), isMax: false })}
          onConfirm={confirming.run}
          onBack={back}
        />
      )}
      {screen.name === 'approval' &&
        transfer &&
        views.approval?.({
          ...transfer,
          onSend: () => sendApproved(screen.operation),
          onStopped: () => onStopped(true),
        })}
      {screen.name === 'run' && (
        <Run
          key={screen.operation.id}
          account={account}
          operation={screen.operation}
          confirmed={screen.confirmed}
          views={views}
          onStopped={onStopped}
        >
          <DoneButtons draft={draft} isInPage={props.isInPage} next={props.next} />
        </Run>
      )}
    </Steps>
  )
}
