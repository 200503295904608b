import { useQuery } from '@tanstack/react-query'
import { Link, useParams } from '@tanstack/react-router'
import { useAccount } from 'wagmi'
import { deployment } from '../../../../config.ts'
import { parseAddress } from '../../../sdk/client/internal/basics.ts'
import { NATIVE, tokenConfigOf } from '../../../sdk/client/internal/network.ts'
import { enableGhost, tokenState } from '../../../sdk/client/internal/tokens.ts'
import { check, useAction } from '../../lib/action.ts'
import { bridge, connection, POLL_MILLISECONDS, refresh } from '../../shared/runtime.ts'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import { type AppToken, addToken, hideToken, usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { Card, Facts, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { amountText, Shareable } from '../../ui/values.tsx'
import { TokenRoutes } from '../bridge/open-route.tsx'
import { WrapperCard } from '../wrap/unwrap.tsx'
import { MintForm } from './mint-form.tsx'

function TokenDetails({ token, shown }: { token: AppToken; shown: boolean }) {
  const { address: wallet } = useAccount()
  const {
    data: state,
    error,
    refetch,
  } = useQuery({
    queryKey: ['token', token.address],
    queryFn: async () => (await tokenState(connection, token.address)) ?? null,
    refetchInterval: POLL_MILLISECONDS,
  })
  const enabling = useAction(async (signal) =>
    enableGhost(connection, await currentWallet(), token.address, { signal }).then(refresh),
  )
  const toggle = (
    <Button small onClick={() => (shown ? hideToken : addToken)(token.address)}>
      {shown ? 'Hide from my tokens' : 'Add to my tokens'}
    </Button>
  )
  return (
    <>
      <CopyWarning token={token} />
      {!token.listed && !token.lookalikeOf && (
        <Notice tone="warning">
          <p>This token is not listed by this site. Anyone can deploy one under any name, so go by its address.</p>
        </Notice>
      )}
      <Card title={token.symbol} action={!token.listed && state?.owner !== wallet && toggle}>
        <Facts
          rows={{
            Address: <code>{token.address}</code>,
            Decimals: String(token.decimals),
            Owner: state && (state.owner === NATIVE ? 'Nobody' : <code>{state.owner}</code>),
            'Ghost mode': state && (state.ghostEnabled ? 'On' : 'Off'),
            'Public supply': state && amountText(state.publicSupply, token),
            'In the pool': state && amountText(state.privateSupply, token),
          }}
        />
        <ErrorNotice error={error} onRetry={refetch} />
      </Card>
      {state && state.owner === wallet && (
        <Card title="You own this token">
          <WalletGate why="">
            {!state.ghostEnabled && (
              <Notice tone="warning">
                <p>Ghost mode lets holders commit this token. It cannot be undone.</p>
                <Button disabled={enabling.busy} onClick={enabling.run}>
                  Enable ghost mode
                </Button>
              </Notice>
            )}
            <ErrorNotice error={enabling.error} />
            <MintForm token={token} owner={wallet} supply={state.publicSupply + state.privateSupply} />
          </WalletGate>
        </Card>
      )}
      <WrapperCard token={token} />
      {bridge && <TokenRoutes bridge={bridge} token={token.address} isOwner={!!state && state.owner === wallet} />}
      <Card title="List it for everyone">
        <p className="muted">
          A site’s operator lists it in the <Link to="/admin">token registry</Link>, or adds this to{' '}
          <code>tokenConfigs</code>, in <code>deployment.json</code> or <code>config.ts</code>.
        </p>
        <Shareable
          name="entry"
          text={`${JSON.stringify(token.symbol)}: ${JSON.stringify(tokenConfigOf(deployment, token), null, 2)}`}
        />
      </Card>
    </>
  )
}

export function TokenPage() {
  const params = useParams({ strict: false })
  const address = check(() => parseAddress(params.address ?? ''))
  const pool = usePool()
  const tokens = useTokens(pool.data)
  const token = address.value !== NATIVE ? tokens.find(address.value ?? '') : undefined
  const missing = pool.isPending ? (
    <Loading>Looking for the token…</Loading>
  ) : (
    <Notice tone="warning">
      <p>{address.error ?? 'No ghost token was deployed at this address.'}</p>
    </Notice>
  )
  return (
    <Page title={token?.name ?? 'Token'}>
      <ErrorNotice error={pool.error} onRetry={pool.refetch} />
      {token ? (
        <TokenDetails key={token.address} token={token} shown={tokens.isShown(token.address)} />
      ) : (
        !pool.error && missing
      )}
    </Page>
  )
}
