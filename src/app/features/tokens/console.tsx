import { t } from '@lingui/core/macro'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { lazy, Suspense, useState } from 'react'
import { supplyHistory } from '../../../sdk/client/internal/issuing.ts'
import { enableGhost } from '../../../sdk/client/internal/tokens.ts'
import { useAction } from '../../lib/action.ts'
import { connection, refresh, services } from '../../shared/runtime.ts'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { AmountChart } from '../../ui/chart.tsx'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice, Skeleton } from '../../ui/notice.tsx'
import { Tabs } from '../../ui/tabs.tsx'
import type { ConsoleProps } from './console-props.ts'
import { distributionDraft } from './distribution-draft.ts'
import { MintForm } from './mint-form.tsx'
import { Minters } from './minters.tsx'
import { Ownership } from './ownership.tsx'

// It brings the CSV parser.
const Distribute = lazy(async () => ({ default: (await import('./distribute.tsx')).Distribute }))

function EnableGhostMode({ token }: ConsoleProps) {
  const enabling = useAction(async (signal) =>
    enableGhost(connection, await currentWallet(), token.address, { signal }).then(refresh),
  )
  return (
    <>
      <Notice tone="warning">
        <p>{t`Ghost mode lets holders commit this token. It cannot be undone.`}</p>
        <WalletGate why="">
          <Button disabled={enabling.busy} onClick={enabling.run}>{t`Enable ghost mode`}</Button>
        </WalletGate>
      </Notice>
      <ErrorNotice error={enabling.error} />
    </>
  )
}

function SupplyChart({ token, state }: ConsoleProps) {
  const { data, error, refetch } = useQuery({
    // The history is read again only when it has changed.
    queryKey: ['supply-history', token.address, String(state.publicSupply), String(state.privateSupply)],
    queryFn: () => supplyHistory(services, token.address),
    placeholderData: keepPreviousData,
  })
  return (
    <Card title={t`Supply`}>
      <ErrorNotice background error={error} onRetry={refetch} />
      {!data && !error && <Skeleton label={t`Reading the supply…`} rows={2} />}
      {data && (
        <AmountChart
          title={t`Private and public supply`}
          series={[t`Private`, t`Public`]}
          points={data.map((point) => ({ ...point, amounts: [point.privateSupply, point.publicSupply] }))}
          token={token}
        />
      )}
    </Card>
  )
}

const MINTER_TABS = { mint: t`Mint`, distribute: t`Distribute`, minters: t`Minters` }
const OWNER_TABS = { ...MINTER_TABS, ownership: t`Ownership` }

/** What the token's owner, or one of its minters, can do. */
export function Console(props: ConsoleProps) {
  const { token, state, wallet } = props
  const isOwner = state.owner === wallet
  const [chosen, setTab] = useState(distributionDraft(token.address).get().list ? 'distribute' : 'mint')
  const tab = chosen === 'ownership' && !isOwner ? 'mint' : chosen
  return (
    <div className="stack console">
      <Card title={isOwner ? t`You own this token` : t`You can mint this token`}>
        {isOwner && !state.ghostEnabled && <EnableGhostMode {...props} />}
        <Tabs<string>
          label={t`Manage the token`}
          value={tab}
          onChange={setTab}
          options={isOwner ? OWNER_TABS : MINTER_TABS}
        >
          {tab === 'mint' && (
            <MintForm token={token} owner={wallet} supply={state.publicSupply + state.privateSupply} />
          )}
          {tab === 'distribute' && (
            <Suspense fallback={<Skeleton label={t`Loading…`} />}>
              <Distribute {...props} />
            </Suspense>
          )}
          {tab === 'minters' && <Minters {...props} />}
          {tab === 'ownership' && <Ownership {...props} />}
        </Tabs>
      </Card>
      <SupplyChart {...props} />
    </div>
  )
}
