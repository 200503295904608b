import { Link, lazyRouteComponent } from '@tanstack/react-router'
import { Suspense } from 'react'
import { unlocked } from '../../shared/account/accounts.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { usePoolUnlessOnlyLooking } from '../../shared/account/pool.ts'
import { Synced, SyncStatus } from '../../shared/account/view.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { Page } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { useHasOpenTransfer } from '../bridge/stored.ts'
import { Balances } from './balances.tsx'

const Overview = lazyRouteComponent(() => import('./overview.tsx'), 'Overview')

function OpenTransfer() {
  if (!useHasOpenTransfer()) return null
  return (
    <Notice>
      <p>
        You have a transfer on the bridge. <Link to="/bridge">Follow it</Link>
      </p>
    </Notice>
  )
}

const PublicBalances = () => <Balances tokens={useTokens(usePoolUnlessOnlyLooking().data)} />

export function HomePage() {
  const open = unlocked.useValue()
  return (
    <Page
      wide
      title="Your money"
      lead="Commit tokens to take them out of sight. Reveal them later to any address, without showing which commit was yours."
    >
      <OpenTransfer />
      <div className={open ? 'stack' : 'split'}>
        <AccountGate>
          {(session) => (
            <Synced session={session}>
              {(account) => (
                <Suspense fallback={<SyncStatus />}>
                  <Overview account={account} />
                </Suspense>
              )}
            </Synced>
          )}
        </AccountGate>
        {!open && <PublicBalances />}
      </div>
    </Page>
  )
}
