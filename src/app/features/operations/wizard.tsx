import { Link } from '@tanstack/react-router'
import { type ReactNode, useEffect, useState } from 'react'
import type { Onward } from '../../../sdk/operations/forward.ts'
import type { Operation } from '../../../sdk/operations/journal.ts'
import { approvalRequestOf } from '../../../sdk/operations/ruled.ts'
import { storeOperation } from '../../../sdk/operations/run.ts'
import { isDone, stepStatuses } from '../../../sdk/operations/status.ts'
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
import { defaultRoute, withOnward } from '../relayer/route.ts'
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
  if (operation.kind === 'reveal') {
    const ours = forwarded.filter(({ spent }) => operation.steps.some(({ input }) => input === spent))
    return ours.map((one) => <ForwardStatus key={one.forwarder} forwarded={one} token={token} />)
  }
  if (operation.kind === 'gift')
    return <GiftLink activity={activity.find(({ spent, gift }) => gift && spent === operation.steps[0]?.input)} />
  const made = issuedNotes.filter(
    ({ leaf }) => operation.kind === 'commit' && operation.steps.some(({ note }) => note.leaf === leaf),
  )
  return made.map((one) =>
    one.label ? <NoteLink key={one.leaf} account={account} note={one} /> : <HeirLink key={one.leaf} note={one} />,
  )
}

interface Props {
  draft: Draft
  kind: Operation['kind']
  account: AccountState
  token: AppToken
  plan(quote?: Quote): Promise<Operation>
  /** Why no relayer can send it. */
  walletOnly?: string
  /** What a forwarder is to do with the money. The review waits while that is unknown. */
  onward?: Onward | 'unknown'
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
  plan,
  walletOnly,
  onward,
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
  const done = !!operation && isDone(operation, view)
  const willProve = kind !== 'commit' && !done
  useEffect(() => (willProve ? keepProverWarm() : undefined), [willProve])
  // Leaving a finished wizard starts the next visit afresh; a reload runs no clean-up, and shows the result again.
  useEffect(() => (done ? draft.clear : undefined), [done, draft])
  // Once it is done it is no longer unfinished, and only the draft keeps its result on screen.
  useEffect(() => {
    if (id && id !== draftId)
      draft.update({ operation: id, reviewing: false, ...('started' in draft.get() && { started: true }) })
  }, [id, draftId, draft])

  const confirming = useAction(async (_, planned: Operation) => {
    if (planned.kind !== 'commit' && planned.approval) {
      await storeOperation(session, planned)
      await queryClient.refetchQueries({ queryKey: accountKey(session) })
    } else setConfirmed(planned)
    draft.update({ operation: planned.id, reviewing: false, account: accountId })
  })
  const onStopped = (untouched: boolean) =>
    untouched && owner === accountId ? draft.update({ operation: '' }) : draft.clear()

  let screen = children
  const request = operation && operation.kind !== 'commit' && approvalRequestOf(operation)
  if (request && confirmed?.id !== id && !operation.steps[0]?.offered && stepStatuses(operation, view)[0] === 'open') {
    screen = (
      <AwaitApprovals
        account={account}
        operation={operation}
        request={request}
        token={token}
        onSend={() => setConfirmed(operation)}
        onStopped={() => onStopped(true)}
      />
    )
  } else if (operation) {
    // These wizards share their page with a list, which is where Done leads.
    const isInPage = !!operation.label || (operation.kind === 'reveal' && !!operation.policy)
    screen = (
      <Run key={id} account={account} operation={operation} confirmed={confirmed?.id === id} onStopped={onStopped}>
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
  } else if (reviewing && onward !== 'unknown') {
    screen = (
      <Review
        session={session}
        token={token}
        kind={kind}
        route={walletOnly ? { ...route, by: 'wallet' } : withOnward(route, onward)}
        walletOnly={walletOnly}
        onRoute={(next) => draft.update({ route: next })}
        plan={plan}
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
