import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import type { Address } from 'viem'
import { type Bridge, deployMirror, nextRouteStep, openRoute, type Side } from '../../../sdk/client/internal/bridge.ts'
import { useAction } from '../../lib/action.ts'
import { refresh } from '../../shared/runtime.ts'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { Card, Task } from '../../ui/layout.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { transferDraft } from './drafts.ts'
import { useRoutes } from './routes.ts'

function Opening({ bridge, token, remote }: { bridge: Bridge; token: Address; remote: Side }) {
  const {
    data: step,
    error,
    refetch,
  } = useQuery({
    queryKey: ['route-step', token, remote.domain],
    queryFn: async () => (await nextRouteStep(bridge, token, remote)) ?? null,
  })
  const { chain } = step === 'mirror' ? remote : bridge.home
  const acting = useAction(async (signal) => {
    await (step === 'mirror' ? deployMirror : openRoute)(bridge, token, remote, await currentWallet(chain), { signal })
    await refetch()
    refresh()
  })
  if (!step)
    return error ? <ErrorNotice error={error} onRetry={refetch} /> : <Loading>Looking at {remote.chain.name}…</Loading>
  return (
    <>
      <p className="muted">
        Holders can then lock the token here, and get as much of a mirror on {remote.chain.name}. A route has no owner,
        and cannot be closed.
      </p>
      <ol className="stack tight">
        <Task done={step === 'open'} active={acting.busy && step === 'mirror'}>
          Deploy the mirror on {remote.chain.name}
        </Task>
        <Task done={false} active={acting.busy && step === 'open'}>
          Open the route on {bridge.home.chain.name}
        </Task>
      </ol>
      <ErrorNotice error={acting.error} />
      <WalletGate why="Connect the token’s owner." on={chain}>
        <Button disabled={acting.busy} onClick={acting.run}>
          {step === 'mirror' ? 'Deploy the mirror' : 'Open the route'}
        </Button>
      </WalletGate>
    </>
  )
}

/** A token's routes and, for its owner, the way to open those that it lacks. */
export function TokenRoutes({ bridge, token, isOwner }: { bridge: Bridge; token: Address; isOwner: boolean }) {
  const { data: routes } = useRoutes(bridge)
  return bridge.remotes.map((remote) => {
    const route = routes?.find((other) => other.token === token && other.domain === remote.domain)
    if (!route && !(routes && isOwner && remote.mirrorFactory)) return null
    return (
      <Card key={remote.domain} title={`Bridge to ${remote.chain.name}`}>
        {route ? (
          <p>
            There it is <code>{route.remoteToken}</code>.{' '}
            <Link
              to="/bridge"
              onClick={() => transferDraft.update({ token, domain: remote.domain, way: 'out', reviewing: false })}
            >
              Bridge it
            </Link>
          </p>
        ) : (
          <Opening bridge={bridge} token={token} remote={remote} />
        )}
      </Card>
    )
  })
}
