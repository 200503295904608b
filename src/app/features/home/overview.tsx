import { Link } from '@tanstack/react-router'
import { ArrowDownToLine, ArrowUpFromLine, Gift, QrCode, Send } from 'lucide-react'
import type { AccountView } from '../../../sdk/account/view.ts'
import { statusOf, unfinished } from '../../../sdk/operations/kinds/index.ts'
import type { Operation } from '../../../sdk/operations/operation.ts'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import type { AccountState } from '../account/view.tsx'
import { ActivityList } from '../activity/activity-list.tsx'
import { WaitingNotice } from '../forward/status.tsx'
import { describe } from '../operations/describe.ts'
import { drafts } from '../operations/drafts.ts'
import { Reminders, RuledList } from '../rules/ruled-list.tsx'
import { useTokens } from '../tokens/tokens.tsx'
import { Balances } from './balances.tsx'

const RECENT = 5

/** The page of the wizard that made an operation, and that wizard's draft. */
function wizardOf(operation: Operation) {
  if (operation.kind === 'forward') return operation.forwarding.action === 'bridge' ? 'out' : 'unwrap'
  return operation.kind as 'commit' | 'wrap' | 'reveal' | 'pay' | 'gift'
}

function whatIsWrong(operation: Operation, view: AccountView) {
  if (statusOf(operation, view).misdirection) return 'did not reach its recipient.'
  return operation.closed ? 'was undone when the chain reorganised.' : 'is not finished.'
}

function ContinueLink({ operation, view }: { operation: Operation; view: AccountView }) {
  const wizard = wizardOf(operation)
  function open() {
    if (wizard === 'out') drafts.transfer.update({ way: 'private', reviewing: false })
    drafts[wizard].update({ operation: operation.id, ...(wizard === 'unwrap' && { token: operation.token }) })
  }
  return (
    <Link to={wizard === 'out' ? '/bridge' : `/${wizard}`} onClick={open}>
      {statusOf(operation, view).misdirection ? 'See where it went' : 'Continue or give up'}
    </Link>
  )
}

export function Overview({ account }: { account: AccountState }) {
  const { view, operations } = account
  const tokens = useTokens(view)
  return (
    <>
      <Reminders view={view} tokens={tokens} />
      {view.forwarded.map(
        (one) => one.left > 0n && <WaitingNotice key={one.forwarder} forwarded={one} token={tokens.at(one.token)} />,
      )}
      {unfinished(operations, view)
        .filter(({ kind }) => kind !== 'release')
        .map((operation) => (
          <Notice key={operation.id} tone="warning">
            <p>
              {describe(operation).name} of {amountText(operation.amount, tokens.at(operation.token))}{' '}
              {whatIsWrong(operation, view)} <ContinueLink operation={operation} view={view} />
            </p>
          </Notice>
        ))}
      <div className="row actions">
        <Link to="/commit" className="button primary">
          <ArrowDownToLine size={18} aria-hidden /> Commit
        </Link>
        <Link to="/reveal" className="button primary">
          <ArrowUpFromLine size={18} aria-hidden /> Reveal
        </Link>
        <Link to="/pay" className="button">
          <Send size={18} aria-hidden /> Pay
        </Link>
        <Link to="/receive" className="button">
          <QrCode size={18} aria-hidden /> Receive
        </Link>
        <Link to="/gift" className="button">
          <Gift size={18} aria-hidden /> Gift
        </Link>
      </div>
      <div className="split">
        <Balances view={view} tokens={tokens} />
        <div className="stack">
          <RuledList account={account} tokens={tokens} />
          <Card title="Recent activity" action={<Link to="/activity">See all</Link>}>
            <ActivityList
              items={view.activity.filter(({ token }) => tokens.isShown(token)).slice(0, RECENT)}
              account={account}
            />
          </Card>
        </div>
      </div>
    </>
  )
}
