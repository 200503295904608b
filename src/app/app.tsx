import { t } from '@lingui/core/macro'
import {
  createHashHistory,
  createRootRoute,
  createRoute,
  createRouter,
  Link,
  RouterProvider,
} from '@tanstack/react-router'
import { HomePage } from './features/home/home-page.tsx'
import { lazyPart as page } from './lib/lazy.ts'
import { startAutoLock } from './shared/account/auto-lock.ts'
import { keepListingsFresh } from './shared/tokens/listings.ts'
import { WalletProvider } from './shared/wallet/provider.tsx'
import { Shell } from './shell.tsx'
import { Page } from './ui/layout.tsx'
import { ErrorNotice, Notice, Skeleton } from './ui/notice.tsx'

const PAGES = {
  '/': HomePage,
  '/commit': page(() => import('./features/commit/commit-page.tsx'), 'CommitPage'),
  '/setup': page(() => import('./features/account/setup-page.tsx'), 'SetupPage'),
  '/send': page(() => import('./features/send/send-page.tsx'), 'SendPage'),
  '/pay': page(() => import('./features/send/send-page.tsx'), 'SendPage'),
  '/reveal': page(() => import('./features/send/send-page.tsx'), 'SendPage'),
  '/gift': page(() => import('./features/send/gift-page.tsx'), 'GiftPage'),
  '/contacts': page(() => import('./features/contacts/contacts-page.tsx'), 'ContactsPage'),
  '/merge': page(() => import('./features/merge/merge-page.tsx'), 'MergePage'),
  '/receive': page(() => import('./features/receive/receive-page.tsx'), 'ReceivePage'),
  '/claim': page(() => import('./features/claim/claim-page.tsx'), 'ClaimPage'),
  '/activity': page(() => import('./features/activity/activity-page.tsx'), 'ActivityPage'),
  '/verify': page(() => import('./features/disclosure/verify-page.tsx'), 'VerifyPage'),
  '/deploy': page(() => import('./features/deploy/deploy-page.tsx'), 'DeployPage'),
  '/token/$address': page(() => import('./features/tokens/token-page.tsx'), 'TokenPage'),
  '/tokens': page(() => import('./features/tokens/tokens-page.tsx'), 'TokensPage'),
  '/pool/$address': page(() => import('./features/pool/pool-page.tsx'), 'PoolPage'),
  '/batch': page(() => import('./features/batch/batch-page.tsx'), 'BatchPage'),
  '/account': page(() => import('./features/account/account-page.tsx'), 'AccountPage'),
  '/bridge': page(() => import('./features/bridge/bridge-page.tsx'), 'BridgePage'),
  '/wrap': page(() => import('./features/wrap/wrap-page.tsx'), 'WrapPage'),
  '/unwrap': page(() => import('./features/wrap/wrap-page.tsx'), 'UnwrapPage'),
  '/waiting': page(() => import('./features/forward/waiting-page.tsx'), 'WaitingPage'),
  '/more': page(() => import('./features/more/more-page.tsx'), 'MorePage'),
  '/ruled': page(() => import('./features/rules/ruled-page.tsx'), 'RuledPage'),
  '/approve': page(() => import('./features/rules/approve-page.tsx'), 'ApprovePage'),
  '/escrow': page(() => import('./features/apps/escrow-page.tsx'), 'EscrowPage'),
  '/tickets': page(() => import('./features/apps/tickets-page.tsx'), 'TicketsPage'),
  '/passes': page(() => import('./features/passes/passes-page.tsx'), 'PassesPage'),
  '/show': page(() => import('./features/passes/show-page.tsx'), 'ShowPage'),
  '/admin': page(() => import('./features/registry/admin-page.tsx'), 'AdminPage'),
}

const root = createRootRoute({ component: Shell })

const router = createRouter({
  routeTree: root.addChildren(
    Object.entries(PAGES).map(([path, component]) => createRoute({ getParentRoute: () => root, path, component })),
  ),
  history: createHashHistory(),
  // Queries are left as they are: the default parser would round a long amount.
  parseSearch: (query) => Object.fromEntries(new URLSearchParams(query)),
  stringifySearch: (search) => (Object.keys(search).length > 0 ? `?${new URLSearchParams(search)}` : ''),
  defaultNotFoundComponent: () => (
    <Page title={t`There is no such page`}>
      <Link to="/">{t`Go home`}</Link>
    </Page>
  ),
  defaultPendingComponent: () => (
    <div className="page">
      {!navigator.onLine && (
        <Notice>
          <p>{t`You are offline. This page opens when the connection is back.`}</p>
        </Notice>
      )}
      <Skeleton label={t`Loading…`} />
    </div>
  ),
  defaultErrorComponent: ({ error }) => (
    <Page title={t`This page failed`}>
      <ErrorNotice error={error} money={t`Your money is not affected.`} onRetry={() => location.reload()} />
    </Page>
  ),
})

startAutoLock()
keepListingsFresh()

export const App = () => (
  <WalletProvider>
    <RouterProvider router={router} />
  </WalletProvider>
)
