import { Link } from '@tanstack/react-router'
import { type ReactNode, useEffect, useState } from 'react'
import { type OperationRequest, statusOf } from '../../../sdk/operations/kinds/index.ts'
import type { Forwarding, Operation } from '../../../sdk/operations/operation.ts'
import { approvalRequestOf } from '../../../sdk/operations/rule-check.ts'
import { storeOperation } from '../../../sdk/operations/run.ts'
import type { Quote } from '../../../sdk/service/relayer.ts'
import { storageId } from '../../../sdk/storage/sealed.ts'
import { useAction } from '../../lib/action.ts'
import { keepProverWarm, queryClient } from '../../runtime.ts'
import { Button } from '../../ui/form.tsx'
import { Steps } from '../../ui/layout.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { type AccountState, accountKey } from '../account/view.tsx'
import { NoteLink } from '../apps/holdings.tsx'
import { ForwardStatus } from '../forward/status.tsx'
import { GiftLink } from '../gifts/gift-link.tsx'
import { defaultRoute, withForwarding } from '../relayer/route.ts'
import { AwaitApprovals } from '../rules/await-approvals.tsx'
import { HeirLink } from '../rules/switch-controls.tsx'
import { type AppToken, useTokens } from '../tokens/tokens.tsx'
import type { Draft } from './drafts.ts'
import { Review } from './review.tsx'
import { Run } from './run.tsx'

/** What a finished operation leaves: links to hand on, or money still on its way. */
function Aftermath({ account, operation }: { account: AccountState; operation: Operation }) {
  const { activity, issuedNotes, forwarded } = account.view
  const token = useTokens(account.view).at(operation.token)
  const leaves = statusOf(operation, account.view).deliveries.map(({ leaf }) => leaf)
  if (operation.kind === 'forward') {
    const ours = forwarded.filter(({ spent }) => leaves.includes(spent))
    return ours.map((one) => <ForwardStatus key={one.forwarder} forwarded={one} token={token} />)
  }
  if (operation.kind === 'gift')
    return <GiftLink activity={activity.find(({ spent, gift }) => gift && spent === leaves[0])} />
  const made = issuedNotes.filter(({ leaf }) => leaves.includes(leaf))
  return made.map((one) =>
    one.label ? <NoteLink key={one.leaf} account={account} note={one} /> : <HeirLink key={one.leaf} note={one} />,
  )
}

interface Props {
  draft: Draft
  kind: Operation['kind']
  account: AccountState
  token: AppToken
  request(quote?: Quote): Promise<OperationRequest> | OperationRequest
  /** Why no relayer can send it. */
  walletOnly?: string
  /** What a forwarder is to do with the money. The review waits while that is unknown. */
  forwarding?: Forwarding | 'unknown'
  /** An operation to go on with, although the draft does not name it. */
  unfinished?: Operation
  /** The steps before the review, and which of them `children` is. */
  form?: { steps: string[]; current: number }
  children: ReactNode
}

export function OperationWizard({
  draft,
  kind,
  account,
  token,
  request,
  walletOnly,
  forwarding,
  unfinished,
  form,
  children,
}: Props) {
  const { session, view } = account
  const { reviewing, operation: draftId, account: owner, route = defaultRoute() } = draft.useValue()
  const [confirmed, setConfirmed] = useState<Operation>()
  const accountId = storageId(session.keys.viewKey)
  const operation =
    account.operations.find((stored) => stored.id === draftId) ?? (confirmed?.id === draftId ? confirmed : unfinished)
  const id = operation?.id
  const done = !!operation && statusOf(operation, view).isDone
  const willProve = !['commit', 'wrap', 'issue'].includes(kind) && !done
  useEffect(() => (willProve ? keepProverWarm() : undefined), [willProve])
  // Leaving a finished wizard starts the next visit afresh; a reload runs no clean-up, and shows the result again.
  useEffect(() => (done ? draft.clear : undefined), [done, draft])
  // Once it is done it is no longer unfinished, and only the draft keeps its result on screen.
  useEffect(() => {
    if (id && id !== draftId)
      draft.update({ operation: id, reviewing: false, ...('started' in draft.get() && { started: true }) })
  }, [id, draftId, draft])

  const confirming = useAction(async (_, planned: Operation) => {
    if (approvalRequestOf(planned)) {
      await storeOperation(session, planned)
      await queryClient.refetchQueries({ queryKey: accountKey(session) })
    } else setConfirmed(planned)
    draft.update({ operation: planned.id, reviewing: false, account: accountId })
  })
  const onStopped = (untouched: boolean) =>
    untouched && owner === accountId ? draft.update({ operation: '' }) : draft.clear()

  let screen = children
  const approval = operation && approvalRequestOf(operation)
  if (
    approval &&
    confirmed?.id !== id &&
    !operation.steps[0]?.maybeSubmitted &&
    statusOf(operation, view).steps[0] === 'open'
  ) {
    screen = (
      <AwaitApprovals
        account={account}
        operation={operation}
        request={approval}
        token={token}
        onSend={() => setConfirmed(operation)}
        onStopped={() => onStopped(true)}
      />
    )
  } else if (operation) {
    // These wizards share their page with a list, which is where Done leads.
    const isInPage = ['issue', 'redeem', 'release'].includes(operation.kind)
    screen = (
      <Run
        key={id}
        account={account}
        operation={operation}
        confirmed={confirmed?.id === id ? confirmed : undefined}
        onStopped={onStopped}
      >
        <Aftermath account={account} operation={operation} />
        {isInPage ? (
          <Button primary onClick={draft.clear}>
            Done
          </Button>
        ) : (
          <div className="row">
            <Link to="/" className="button primary">
              Done
            </Link>
            <Button onClick={draft.clear}>Make another</Button>
          </div>
        )}
      </Run>
    )
  } else if (reviewing && forwarding !== 'unknown') {
    screen = (
      <Review
        session={session}
        token={token}
        kind={kind}
        route={walletOnly ? { ...route, by: 'wallet' } : withForwarding(route, forwarding)}
        walletOnly={walletOnly}
        onRoute={(next) => draft.update({ route: next })}
        request={request}
        onConfirm={confirming.run}
        onBack={() => draft.update({ reviewing: false, route: { ...route, gasDrop: 0n } })}
      />
    )
  }
  const { steps, current } = form ?? { steps: ['Details'], current: 0 }
  return (
    <>
      <Steps
        names={[...steps, 'Review', 'Send']}
        current={operation ? steps.length + 1 : reviewing ? steps.length : current}
      />
      <ErrorNotice error={confirming.error} />
      {screen}
    </>
  )
}
