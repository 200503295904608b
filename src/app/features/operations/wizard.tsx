import { Link } from '@tanstack/react-router'
import { type ReactNode, useEffect, useState } from 'react'
import type { Operation } from '../../../sdk/operations/journal.ts'
import { isDone } from '../../../sdk/operations/status.ts'
import type { Quote } from '../../../sdk/service/relayer.ts'
import { storageId } from '../../../sdk/storage/sealed.ts'
import { networkStored } from '../../runtime.ts'
import { Button } from '../../ui/form.tsx'
import { Steps } from '../../ui/layout.tsx'
import type { AccountState } from '../account/view.tsx'
import { GiftLink } from '../gifts/gift-link.tsx'
import { defaultRoute, type Route } from '../relayer/route.ts'
import type { AppToken } from '../tokens/tokens.tsx'
import { Review } from './review.tsx'
import { Run } from './run.tsx'

const createDraft = (kind: string) =>
  networkStored('sessionStorage', `${kind}-draft-v1`, {
    token: '',
    amount: '',
    isMax: false,
    to: '',
    route: undefined as Route | undefined,
    reviewing: false,
    operation: '',
    account: '',
  })

/** What was typed into each wizard in this tab. Once confirmed, an operation lives in the encrypted journal. */
export const drafts = {
  commit: createDraft('commit'),
  reveal: createDraft('reveal'),
  pay: createDraft('pay'),
  gift: createDraft('gift'),
}

interface Props {
  kind: keyof typeof drafts
  account: AccountState
  token: AppToken
  plan(quote?: Quote): Promise<Operation>
  /** The form. */
  children: ReactNode
}

export function OperationWizard({ kind, account, token, plan, children }: Props) {
  const draft = drafts[kind]
  const { reviewing, operation: id, account: owner, route = defaultRoute() } = draft.useValue()
  const [confirmed, setConfirmed] = useState<Operation>()
  const accountId = storageId(account.session.keys.viewKey)
  const operation =
    account.operations.find((stored) => stored.id === id) ?? (confirmed?.id === id ? confirmed : undefined)
  const done = !!operation && isDone(operation, account.view)
  // Leaving a finished wizard starts the next visit afresh; a reload runs no clean-up, and shows the result again.
  useEffect(() => (done ? draft.clear : undefined), [done, draft])

  function confirm(planned: Operation) {
    setConfirmed(planned)
    draft.update({ operation: planned.id, reviewing: false, account: accountId })
  }
  let screen = children
  if (operation) {
    screen = (
      <Run
        key={id}
        account={account}
        operation={operation}
        confirmed={confirmed?.id === id}
        onStopped={(untouched) => (untouched && owner === accountId ? draft.update({ operation: '' }) : draft.clear())}
      >
        {operation.kind === 'gift' && (
          <GiftLink
            activity={account.view.activity.find(({ spent, gift }) => gift && spent === operation.steps[0]?.input)}
          />
        )}
        <div className="row">
          <Link to="/" className="button primary">
            Done
          </Link>
          <Button onClick={draft.clear}>Make another</Button>
        </div>
      </Run>
    )
  } else if (reviewing) {
    screen = (
      <Review
        session={account.session}
        token={token}
        kind={kind}
        route={route}
        onRoute={(next) => draft.update({ route: next })}
        plan={plan}
        onConfirm={confirm}
        onBack={() => draft.update({ reviewing: false, route: { ...route, gasDrop: 0n } })}
      />
    )
  }
  return (
    <>
      <Steps names={['Details', 'Review', 'Send']} current={operation ? 2 : Number(reviewing)} />
      {screen}
    </>
  )
}
