import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import type { Address } from 'viem'
import { type Bridge, deployMirror, nextRouteStep, openRoute, type Side } from '../../../sdk/client/internal/bridge.ts'
import { useAction } from '../../lib/action.ts'
import { refresh } from '../../shared/runtime.ts'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { Card, Task } from '../../ui/layout.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { transferDraft } from './drafts.ts'
import { RouteGasFields, useRouteGas } from './route-gas.tsx'
import { useRoutes } from './routes.ts'

function Opening({ bridge, token, remote }: { bridge: Bridge; token: Address; remote: Side }) {
  const [gas, setGas] = useRouteGas(token, remote)
  const {
    data: step,
    isPlaceholderData,
    error,
    refetch,
  } = useQuery({
    queryKey: ['route-step', token, remote.domain, String(gas.returnGas)],
    queryFn: async () => (await nextRouteStep(bridge, token, remote, gas)) ?? null,
    placeholderData: keepPreviousData,
  })
  const { chain } = step === 'mirror' ? remote : bridge.home
  const acting = useAction(async (signal) => {
    const send = step === 'mirror' ? deployMirror : openRoute
    await send(bridge, token, remote, await currentWallet(chain), { signal, ...gas })
    await refetch()
    refresh()
  })
  // The first step is on the other chain. Until the owner begins, a wallet on this one is on the right network.
  const [hasBegun, setBegun] = useState(false)
  const [there, here] = [remote.chain.name, bridge.home.chain.name]
  if (!step)
    return error ? (
      <ErrorNotice background error={error} onRetry={refetch} />
    ) : (
      <Loading>{t`Looking at ${there}…`}</Loading>
    )
  return (
    <>
      <p className="muted">{t`Let holders take this token to ${there} and back. A route has no owner, and cannot be closed.`}</p>
      {hasBegun ? (
        <>
          <ol className="stack tight">
            <Task
              done={step === 'open'}
              active={acting.busy && step === 'mirror'}
            >{t`Deploy the mirror on ${there}`}</Task>
            <Task done={false} active={acting.busy && step === 'open'}>{t`Open the route on ${here}`}</Task>
          </ol>
          <RouteGasFields bridge={bridge} remote={remote} gas={gas} onChange={(next) => acting.busy || setGas(next)} />
          <ErrorNotice error={acting.error} />
          <WalletGate why={t`Connect the token’s owner.`} on={chain}>
            <Button disabled={acting.busy || isPlaceholderData} onClick={acting.run}>
              {step === 'mirror' ? t`Deploy the mirror` : t`Open the route`}
            </Button>
          </WalletGate>
        </>
      ) : (
        <Button small onClick={() => setBegun(true)}>
          {step === 'mirror' ? t`Set up the route` : t`Finish the route`}
        </Button>
      )}
    </>
  )
}

/** A token's routes and, for its owner, the way to open those that it lacks. */
export function TokenRoutes({ bridge, token, isOwner }: { bridge: Bridge; token: Address; isOwner: boolean }) {
  const { data: routes } = useRoutes(bridge)
  return bridge.remotes.map((remote) => {
    const route = routes?.find((other) => other.token === token && other.domain === remote.domain)
    if (!route && !(routes && isOwner && remote.mirrorFactory)) return null
    const [there, mirror] = [remote.chain.name, route?.remoteToken]
    return (
      <Card key={remote.domain} title={t`Bridge to ${there}`}>
        {route ? (
          <p>
            <Trans>
              There it is <code>{mirror}</code>.
            </Trans>{' '}
            <Link
              to="/bridge"
              onClick={() => transferDraft.update({ token, domain: remote.domain, way: 'out', reviewing: false })}
            >
              {t`Bridge it`}
            </Link>
          </p>
        ) : (
          <Opening bridge={bridge} token={token} remote={remote} />
        )}
      </Card>
    )
  })
}
