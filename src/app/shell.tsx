import { useQuery } from '@tanstack/react-query'
import { Link, Outlet } from '@tanstack/react-router'
import { normalizeError } from '../sdk/client/internal/basics.ts'
import { DEVELOPMENT_KEY_HASH, verifierHash } from '../sdk/client/internal/network.ts'
import { storageFailed } from './lib/stored.ts'
import { usePoolUnlessOnlyLooking } from './shared/account/pool.ts'
import { connection, devnet, network, services } from './shared/runtime.ts'
import { WalletButton, WalletDialogs } from './shared/wallet/wallet.tsx'
import { Button } from './ui/form.tsx'
import { Page } from './ui/layout.tsx'
import { ErrorNotice, Notice } from './ui/notice.tsx'

const LINKS = {
  '/': 'Home',
  '/commit': 'Commit',
  '/reveal': 'Reveal',
  '/activity': 'Activity',
  '/more': 'More',
  '/account': 'Account',
} as const

function Banners() {
  const key = useQuery({
    queryKey: ['proving-key'],
    queryFn: () => services.prover.check().then(() => true),
    staleTime: Infinity,
  })
  // From the chain too, so that no setting can hide it.
  const { data: hasDevelopmentKey } = useQuery({
    queryKey: ['development-key'],
    queryFn: async () => (await verifierHash(connection, 'provingKeyHash')) === DEVELOPMENT_KEY_HASH,
    enabled: !devnet,
    staleTime: Infinity,
    retry: true,
  })
  const unsaved = storageFailed.useValue()
  return (
    <div className="banners stack tight">
      {!devnet && (hasDevelopmentKey || network.deployment.testnet) && (
        <Notice tone="warning">
          <p>
            <strong>This is a test deployment. Do not put real money into it.</strong>{' '}
            {hasDevelopmentKey && 'It uses the development proving key, whose maker could take all that is committed.'}
          </p>
        </Notice>
      )}
      <ErrorNotice
        error={key.error}
        money="Nothing can be committed or revealed until it loads."
        onRetry={key.refetch}
      />
      {unsaved && (
        <Notice tone="warning">
          <p>
            This browser’s storage is full or blocked, so nothing is remembered after you close this tab. Your twelve
            words still bring back all your money.
          </p>
        </Notice>
      )}
    </div>
  )
}

const ChainReset = () => (
  <Page title="The chain was started anew">
    <p>Balances, tokens and activity of the old chain are gone. Your account and its twelve words still work.</p>
    <Button primary onClick={() => location.reload()}>
      Load the new chain
    </Button>
  </Page>
)

export function Shell() {
  const { error } = usePoolUnlessOnlyLooking()
  const wasReset = error && normalizeError(error).code === 'CHAIN_RESET'
  return (
    <div className="app">
      <header>
        <p className="strip">
          {devnet ? 'Local devnet: test money and a development proving key.' : 'This software is unaudited.'}
        </p>
        <div className="top">
          <div className="row spread">
            <Link to="/" className="brand row">
              <img src="./icon.svg" alt="" width={28} height={28} /> Ghostlight
            </Link>
            <nav aria-label="Main">
              {(Object.keys(LINKS) as (keyof typeof LINKS)[]).map((to) => (
                <Link key={to} to={to}>
                  {LINKS[to]}
                </Link>
              ))}
            </nav>
            <WalletButton />
          </div>
        </div>
      </header>
      <main>
        <Banners />
        {wasReset ? <ChainReset /> : <Outlet />}
      </main>
      <WalletDialogs />
    </div>
  )
}
