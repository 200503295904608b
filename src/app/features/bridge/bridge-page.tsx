import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { useQuery } from '@tanstack/react-query'
import { Waypoints } from 'lucide-react'
import { useState } from 'react'
import { type Bridge, endsOf } from '../../../sdk/client/internal/bridge.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { Synced } from '../../shared/account/view.tsx'
import { bridge as siteBridge } from '../../shared/runtime.ts'
import { type Tokens, usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Choices } from '../../ui/form.tsx'
import { Card, Empty, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Skeleton } from '../../ui/notice.tsx'
import { ShortAmount, whenText } from '../../ui/values.tsx'
import { useRemoteSymbols } from '../forward/assets.ts'
import { outDraft, transferDraft } from './drafts.ts'
import { PrivateOut } from './private-out.tsx'
import { useRoutes } from './routes.ts'
import { TransferProgress } from './transfer-progress.tsx'
import { type PlannedBridgeTransfer, TransferWizard } from './transfer-wizard.tsx'
import { type BridgeEntry, moveReleasedEntries, saveEntry, updateEntry, useEntries } from './transfers.ts'
import { useUnits } from './units.ts'

const WAYS = { in: t`Bring in`, private: t`Take out of my private account`, out: t`Take out of my wallet` }

function EarlierRow({
  bridge,
  entry: { transfer, delivered },
  tokens,
}: {
  bridge: Bridge
  entry: BridgeEntry
  tokens: Tokens
}) {
  const amount = (
    <ShortAmount amount={transfer.amount} token={useUnits(transfer, tokens.at(transfer.route.token)).sent} />
  )
  const chainName = endsOf(bridge, transfer).destination.side.chain.name
  return (
    <li>
      <div>
        <Trans>
          <strong>{amount}</strong> to {chainName}
        </Trans>
        <p className="hint">{whenText({ time: transfer.createdAt / 1000, block: 0 })}</p>
      </div>
      {delivered ? (
        <span className="tag good">{t`Delivered`}</span>
      ) : (
        <Button small onClick={() => updateEntry(transfer.id, { closed: false })}>{t`Follow`}</Button>
      )}
    </li>
  )
}

function Earlier({ bridge, list, tokens }: { bridge: Bridge; list: BridgeEntry[]; tokens: Tokens }) {
  if (list.length === 0) return null
  return (
    <Card title={t`Earlier transfers`}>
      <ul className="list" aria-label={t`Earlier transfers`}>
        {list.map((entry) => (
          <EarlierRow key={entry.transfer.id} bridge={bridge} entry={entry} tokens={tokens} />
        ))}
      </ul>
    </Card>
  )
}

function Bridging({ bridge }: { bridge: Bridge }) {
  const { way, reviewing } = transferDraft.useValue()
  const out = outDraft.useValue()
  const list = useEntries().filter(({ transfer }) =>
    bridge.remotes.some(({ domain }) => domain === transfer.route.domain),
  )
  const [confirmed, setConfirmed] = useState<PlannedBridgeTransfer>()
  const moving = useQuery({
    queryKey: ['released-bridge'],
    queryFn: () => moveReleasedEntries().then(() => true),
    staleTime: 'static',
  })
  useRemoteSymbols()
  const pool = usePool()
  const tokens = useTokens(pool.data)
  const { data: routes, error, refetch } = useRoutes(bridge)
  if (!routes || !pool.data || moving.isPending)
    return (error ?? pool.error) ? (
      <ErrorNotice error={error ?? pool.error} onRetry={error ? refetch : pool.refetch} />
    ) : (
      <Skeleton label={t`Looking for routes…`} />
    )

  const isTakingOut = way === 'private' && (out.reviewing || !!out.operation)
  const open = list.find(({ closed }) => !closed)
  if (open && !isTakingOut)
    return (
      <TransferProgress
        key={open.transfer.id}
        bridge={bridge}
        entry={open}
        token={tokens.at(open.transfer.route.token)}
        confirmed={confirmed?.transfer.id === open.transfer.id ? confirmed : undefined}
        onLeft={() => setConfirmed(undefined)}
      />
    )
  if (routes.length === 0) return <Empty icon={Waypoints}>{t`No token has a route yet.`}</Empty>
  function confirm(planned: PlannedBridgeTransfer, thenCommit: boolean) {
    setConfirmed(planned)
    saveEntry({ transfer: planned.transfer, thenCommit })
    transferDraft.update({ reviewing: false, amount: '', to: '' })
  }
  return (
    <>
      <ErrorNotice
        background
        error={moving.error}
        money={t`Your earlier transfers are not shown, so check your wallet before you repeat one.`}
        onRetry={moving.refetch}
      />
      {!reviewing && !isTakingOut && (
        <Choices
          label={t`Direction`}
          value={way}
          onChange={(next) => transferDraft.update({ way: next })}
          options={WAYS}
        />
      )}
      {way === 'private' ? (
        <AccountGate spending>
          {(session) => (
            <Synced session={session}>
              {(account) => <PrivateOut bridge={bridge} routes={routes} account={account} />}
            </Synced>
          )}
        </AccountGate>
      ) : (
        <>
          <TransferWizard bridge={bridge} routes={routes} tokens={tokens} direction={way} onConfirm={confirm} />
          {!reviewing && <Earlier bridge={bridge} list={list} tokens={tokens} />}
        </>
      )}
    </>
  )
}

export const BridgePage = () => (
  <Page title={t`Bridge`} lead={t`Bring tokens in from another chain, or take them out again.`}>
    {siteBridge ? (
      <Bridging bridge={siteBridge} />
    ) : (
      <Empty icon={Waypoints}>{t`This deployment has no bridge.`}</Empty>
    )}
  </Page>
)
