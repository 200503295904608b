import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { Link } from '@tanstack/react-router'
import { Suspense } from 'react'
import { lazyPart } from '../../lib/lazy.ts'
import { keystores, unlocked } from '../../shared/account/accounts.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { Synced, SyncStatus } from '../../shared/account/view.tsx'
import { Page } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { useHasOpenTransfer } from '../bridge/stored.ts'
import { Introduction } from '../welcome/welcome.tsx'

const Overview = lazyPart(() => import('./overview.tsx'), 'Overview')

function OpenTransfer() {
  if (!useHasOpenTransfer()) return null
  return (
    <Notice>
      <p>
        <Trans>
          You have a transfer on the bridge. <Link to="/bridge">Follow it</Link>
        </Trans>
      </p>
    </Notice>
  )
}

export function HomePage() {
  const stored = keystores.useValue()
  const open = unlocked.useValue()
  if (stored.length === 0)
    return (
      <Introduction>
        <OpenTransfer />
      </Introduction>
    )
  return (
    <Page wide={stored.some(({ id, backedUp }) => id === open?.id && backedUp)} title={t`Home`}>
      <OpenTransfer />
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
    </Page>
  )
}
