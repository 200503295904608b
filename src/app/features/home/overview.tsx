import { Link } from '@tanstack/react-router'
import { ArrowDownToLine, ArrowUpFromLine, Gift, QrCode, Send } from 'lucide-react'
import type { AccountState } from '../../shared/account/view.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { Card } from '../../ui/layout.tsx'
import { ActivityList } from '../activity/activity-list.tsx'
import { WaitingNotice } from '../forward/status.tsx'
import { MergeSuggestions } from '../merge/suggestions.tsx'
import { Reminders, RuledList } from '../rules/ruled-list.tsx'
import { Balances } from './balances.tsx'
import { UnfinishedNotices } from './unfinished.tsx'

const RECENT = 5

export function Overview({ account }: { account: AccountState }) {
  const { view } = account
  const tokens = useTokens(view)
  return (
    <>
      <Reminders view={view} tokens={tokens} />
      {view.forwarded.map(
        (one) => one.left > 0n && <WaitingNotice key={one.forwarder} forwarded={one} token={tokens.at(one.token)} />,
      )}
      <UnfinishedNotices account={account} tokens={tokens} />
      <MergeSuggestions account={account} tokens={tokens} />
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
