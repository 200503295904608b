import { useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { type Bridge, endsOf } from '../../../sdk/client/internal/bridge.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { Synced } from '../../shared/account/view.tsx'
import { bridge as siteBridge } from '../../shared/runtime.ts'
import { type Tokens, usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Choices } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { outDraft, transferDraft } from './drafts.ts'
import { PrivateOut } from './private-out.tsx'
import { useRoutes } from './routes.ts'
import { TransferProgress } from './transfer-progress.tsx'
import { type PlannedBridgeTransfer, TransferWizard } from './transfer-wizard.tsx'
import { type BridgeEntry, moveReleasedEntries, saveEntry, updateEntry, useEntries } from './transfers.ts'

const WAYS = { in: 'Bring in', private: 'Take out of my private account', out: 'Take out of my wallet' }

function Earlier({ bridge, list, tokens }: { bridge: Bridge; list: BridgeEntry[]; tokens: Tokens }) {
  if (list.length === 0) return null
  return (
    <Card title="Earlier transfers">
      <ul className="list" aria-label="Earlier transfers">
        {list.map(({ transfer, delivered }) => (
          <li key={transfer.id}>
            <div>
              <strong>{amountText(transfer.amount, tokens.at(transfer.route.token))}</strong> to{' '}
              {endsOf(bridge, transfer).destination.side.chain.name}
              <p className="hint">{new Date(transfer.createdAt).toLocaleString()}</p>
            </div>
            {delivered ? (
              <span className="good">Delivered</span>
            ) : (
              <Button small onClick={() => updateEntry(transfer.id, { closed: false })}>
                Follow
              </Button>
            )}
          </li>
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
  const pool = usePool()
  const tokens = useTokens(pool.data)
  const { data: routes, error, refetch } = useRoutes(bridge)
  if (!routes || !pool.data || moving.isPending)
    return (error ?? pool.error) ? (
      <ErrorNotice error={error ?? pool.error} onRetry={error ? refetch : pool.refetch} />
    ) : (
      <Loading>Looking for routes…</Loading>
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
  if (routes.length === 0) return <p className="muted">No token has a route yet.</p>
  function confirm(planned: PlannedBridgeTransfer, thenCommit: boolean) {
    setConfirmed(planned)
    saveEntry({ transfer: planned.transfer, thenCommit })
    transferDraft.update({ reviewing: false, amount: '', to: '' })
  }
  return (
    <>
      <ErrorNotice
        error={moving.error}
        money="Your earlier transfers are not shown, so check your wallet before you repeat one."
        onRetry={moving.refetch}
      />
      {!reviewing && !isTakingOut && (
        <Choices
          label="Direction"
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
  <Page title="Bridge" lead="Bring tokens in from another chain, or take them out again.">
    {siteBridge ? (
      <Bridging bridge={siteBridge} />
    ) : (
      <Notice>
        <p>This deployment has no bridge.</p>
      </Notice>
    )}
  </Page>
)
