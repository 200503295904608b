import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import type { AccountState } from '../../shared/account/view.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { Card } from '../../ui/layout.tsx'
import { ActivityList } from '../activity/activity-list.tsx'
import { WaitingNotice } from '../forward/status.tsx'
import { MergeSuggestions } from '../merge/suggestions.tsx'
import { Reminders, RuledList } from '../rules/ruled-list.tsx'
import { Balances } from './balances.tsx'
import { Hero } from './hero.tsx'
import { UnfinishedNotices } from './unfinished.tsx'

const RECENT = 5

export function Overview({ account }: { account: AccountState }) {
  const { view } = account
  const tokens = useTokens(view)
  return (
    <>
      <Hero account={account} tokens={tokens} />
      <Reminders view={view} tokens={tokens} />
      {view.forwarded.map(
        (one) => one.left > 0n && <WaitingNotice key={one.forwarder} forwarded={one} token={tokens.at(one.token)} />,
      )}
      <UnfinishedNotices account={account} tokens={tokens} />
      <MergeSuggestions account={account} tokens={tokens} />
      <div className="split">
        <Balances view={view} tokens={tokens} />
        <div className="stack">
          <RuledList account={account} tokens={tokens} />
          <Card title={t`Recent activity`} action={<Link to="/activity" className="button quiet">{t`See all`}</Link>}>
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
