import { Link } from '@tanstack/react-router'
import type { ReactNode } from 'react'
import type { Forwarding, Operation, OperationKind } from '../../sdk/client/internal/transfers.ts'
import type { AccountState } from '../shared/account/view.tsx'
import type { AppToken } from '../shared/tokens/tokens.tsx'
import { amountInputText } from '../ui/amounts.ts'
import { Button } from '../ui/form.tsx'
import { ErrorNotice } from '../ui/notice.tsx'
import { Steps } from '../ui/steps.tsx'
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
  /** The steps before the review, and which of them `children` is. */
  form?: { steps: string[]; current: number }
  children: ReactNode
}

function DoneButtons({ draft, isInPage }: Pick<Props, 'draft' | 'isInPage'>) {
  if (isInPage)
    return (
      <Button primary onClick={draft.clear}>
        Done
      </Button>
    )
  return (
    <div className="row">
      <Link to="/" className="button primary">
        Done
      </Link>
      <Button onClick={draft.clear}>Make another</Button>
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
  const { steps, current } = props.form ?? { steps: ['Details'], current: 0 }
  const transfer = screen.operation && { account, token, operation: screen.operation, status: screen.status }
  return (
    <Steps
      names={[...steps, 'Review', 'Send']}
      current={screen.name === 'form' ? current : steps.length + Number(!!transfer)}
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
          onBack={() => draft.update({ reviewing: false, route: { ...route, gasDrop: 0n } })}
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
          <DoneButtons draft={draft} isInPage={props.isInPage} />
        </Run>
      )}
    </Steps>
  )
}
