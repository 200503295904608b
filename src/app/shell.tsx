import { t } from '@lingui/core/macro'
import { Link, Outlet } from '@tanstack/react-router'
import { LayoutGrid } from 'lucide-react'
import { Suspense } from 'react'
import { normalizeError } from '../sdk/client/internal/basics.ts'
import { Banners } from './features/frame/banners.tsx'
import { Navigation } from './features/frame/navigation.tsx'
import { lazyPart } from './lib/lazy.ts'
import { unlocked } from './shared/account/accounts.ts'
import { usePoolUnlessOnlyLooking } from './shared/account/pool.ts'
import { devnet } from './shared/runtime.ts'
import { WalletButton, WalletDialogs } from './shared/wallet/wallet.tsx'
import { Brand } from './ui/brand.tsx'
import { Button } from './ui/form.tsx'
import { Page } from './ui/layout.tsx'

const AccountMenu = lazyPart(() => import('./features/frame/account-menu.tsx'), 'AccountMenu')

const ChainReset = () => (
  <Page title={t`The chain was started anew`}>
    <p>{t`Balances, tokens and activity of the old chain are gone. Your account and its twelve words still work.`}</p>
    <Button primary onClick={() => location.reload()}>{t`Load the new chain`}</Button>
  </Page>
)

export function Shell() {
  const { error } = usePoolUnlessOnlyLooking()
  const isUnlocked = !!unlocked.useValue()
  const wasReset = error && normalizeError(error).code === 'CHAIN_RESET'
  return (
    <div className="app">
      <header className="top">
        <p className="strip">
          {devnet ? t`Local devnet: test money and a development proving key.` : t`This software is unaudited.`}
        </p>
        <div className="row nowrap top-bar">
          <Brand />
          <WalletButton />
          <Suspense>{isUnlocked && <AccountMenu />}</Suspense>
          <Link to="/more" className="button small icon phone-only" aria-label={t`More`}>
            <LayoutGrid size={16} aria-hidden />
          </Link>
        </div>
      </header>
      <Navigation />
      <main>
        <Banners />
        {wasReset ? <ChainReset /> : <Outlet />}
      </main>
      <WalletDialogs />
    </div>
  )
}
