import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { privateBalances } from '../../../sdk/client/internal/accounts.ts'
import { type Bridge, checkAmongOthers, type WarpRoute } from '../../../sdk/client/internal/bridge.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { ForwardWizard } from '../forward/forward-wizard.tsx'
import { FollowMailboxes, RecentForwards } from '../forward/status.tsx'
import { outDraft } from './drafts.ts'
import { chosenRoute, RouteFields } from './route-fields.tsx'

/** Reveal and bridge out. */
export function PrivateOut({
  bridge,
  routes,
  account,
}: {
  bridge: Bridge
  routes: WarpRoute[]
  account: AccountState
}) {
  const draft = outDraft
  const typed = draft.useValue()
  const tokens = useTokens(account.view)
  const held = privateBalances(account.view)
  const route = chosenRoute(routes, {
    ...typed,
    token: typed.token || (routes.find(({ token }) => held.has(token))?.token ?? ''),
  })
  const state = useQuery({
    queryKey: ['route', route.router, route.domain],
    queryFn: () => checkAmongOthers(bridge, routes, route),
    refetchOnWindowFocus: false,
  })
  const forwarding =
    state.data && ({ action: 'bridge', via: route.router, domain: route.domain, coin: state.data.fees.out } as const)
  return (
    <>
      <FollowMailboxes />
      <ForwardWizard
        draft={draft}
        account={account}
        token={tokens.at(route.token)}
        forwarding={forwarding}
        asset={route.remoteToken}
      >
        <RouteFields
          bridge={bridge}
          routes={routes}
          route={route}
          tokens={tokens}
          held={held}
          label={t`To`}
          onChange={(next) => draft.update({ ...next, isMax: false })}
        />
        <ErrorNotice error={state.error} money={t`The rest of the app is not affected.`} onRetry={state.refetch} />
      </ForwardWizard>
      {!typed.reviewing && !typed.operation && <RecentForwards account={account} />}
    </>
  )
}
