import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import { deployment } from '../../../../config.ts'
import { listMinters, type Minter, type TokenState } from '../../../sdk/client/internal/issuing.ts'
import { NATIVE, tokenConfigOf } from '../../../sdk/client/internal/network.ts'
import { tokenState } from '../../../sdk/client/internal/tokens.ts'
import { bridge, connection, POLL_MILLISECONDS, services } from '../../shared/runtime.ts'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import { type AppToken, addToken, hideToken, type Tokens, usePool } from '../../shared/tokens/tokens.tsx'
import { Button } from '../../ui/form.tsx'
import { Card, Facts, Fold, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice, Skeleton } from '../../ui/notice.tsx'
import { Shareable, ShortAmount } from '../../ui/values.tsx'
import { TokenRoutes } from '../bridge/open-route.tsx'
import { WrapperCard } from '../wrap/unwrap.tsx'
import { Console } from './console.tsx'
import { Holding } from './holding.tsx'
import { useRouteToken } from './route-token.tsx'
import './tokens.css'

function WhoCanMint({ state, minters }: { state: TokenState; minters: Minter[] }) {
  const hasOwner = state.owner !== NATIVE
  if (!hasOwner && minters.length === 0) return t`Nobody. The supply cannot grow.`
  return (
    <ul>
      {hasOwner && <li>{t`The owner, without limit`}</li>}
      {minters.map(({ address, isWrapper, isRouter }) => (
        <li key={address}>
          {isWrapper ? t`Its wrapper, only against the wrapped token` : <code>{address}</code>}
          {isRouter && <p className="hint">{t`A bridge router, for tokens that arrive from another chain`}</p>}
        </li>
      ))}
    </ul>
  )
}

const ListingEntry = ({ token }: { token: AppToken }) => (
  <Fold title={t`For a site’s operator`}>
    <p className="hint">
      <Trans>
        List this token in the <Link to="/admin">token registry</Link>, or add this to <code>tokenConfigs</code> in{' '}
        <code>deployment.json</code>.
      </Trans>
    </p>
    <Shareable
      name={t`entry`}
      text={`${JSON.stringify(token.symbol)}: ${JSON.stringify(tokenConfigOf(deployment, token), null, 2)}`}
    />
  </Fold>
)

/** Everything that is read from the token's own contract. */
function TokenDetails({ token }: { token: AppToken }) {
  const { address } = token
  const { address: wallet } = useAccount()
  const reading = useQuery({
    queryKey: ['token', address],
    queryFn: async () => (await tokenState(connection, address)) ?? null,
    refetchInterval: POLL_MILLISECONDS,
  })
  const listing = useQuery({ queryKey: ['minters', address], queryFn: () => listMinters(services, address) })
  const [state, minters] = [reading.data, listing.data]
  const isOwner = !!state && state.owner === wallet
  const [lastOwner, setLastOwner] = useState<string>()
  if (isOwner && lastOwner !== wallet) setLastOwner(wallet)
  const hasHandedOver = !!state && !isOwner && !!wallet && lastOwner === wallet
  const isMinter = !!minters?.some((minter) => minter.address === wallet)
  const failed = reading.error ? reading : listing
  const unknownMinters = listing.error ? t`Unknown` : t`Looking…`
  return (
    <>
      {hasHandedOver && (
        <Notice tone="success">
          <p>{t`Done. Your wallet no longer owns this token.`}</p>
        </Notice>
      )}
      {!token.listed && !token.lookalikeOf && !isOwner && !hasHandedOver && state && (
        <Notice tone="warning">
          <p>{t`This token is not listed by this site. Anyone can deploy one under any name, so go by its address.`}</p>
        </Notice>
      )}
      <Holding token={token} isPublic canCommit={state?.ghostEnabled !== false} />
      <ErrorNotice background error={failed.error} onRetry={failed.refetch} />
      {state && wallet && (isOwner || isMinter) && (
        <Console key={wallet} token={token} state={state} minters={minters} wallet={wallet} />
      )}
      <Card title={t`About`}>
        {reading.isPending && <Skeleton label={t`Reading the token…`} rows={2} />}
        {state && (
          <Facts
            rows={{
              [t`Public supply`]: <ShortAmount amount={state.publicSupply} token={token} />,
              [t`Private supply`]: <ShortAmount amount={state.privateSupply} token={token} />,
              [t`Decimals`]: String(token.decimals),
              [t`Ghost mode`]: state.ghostEnabled ? t`On` : t`Off`,
              [t`Owner`]: state.owner === NATIVE ? t`Nobody` : <code>{state.owner}</code>,
              [t`Who can mint`]: minters ? <WhoCanMint state={state} minters={minters} /> : unknownMinters,
            }}
          />
        )}
        <ListingEntry token={token} />
      </Card>
      <WrapperCard token={token} />
      {bridge && <TokenRoutes bridge={bridge} token={address} isOwner={isOwner} />}
    </>
  )
}

function Token({ token, tokens }: { token: AppToken; tokens: Tokens }) {
  const { address } = token
  const { address: wallet } = useAccount()
  // A wallet's own deployments are always shown.
  const isOwnWork = usePool().data?.tokens.some((one) => one.address === address && one.deployer === wallet)
  return (
    <>
      <CopyWarning token={token} />
      {tokens.isPublic(address) ? (
        <TokenDetails token={token} />
      ) : (
        // The user may hold it only in private, which a question to the node would hint at.
        <>
          <Holding token={token} isPublic={false} canCommit />
          <Notice>
            <p>{t`This site does not list this token. Looking up its supply, its owner and your wallet’s balance shows the network node your interest in it. If you hold it only in private, you may not want that.`}</p>
            <Button small onClick={() => addToken(address)}>{t`Look it up, and add it to my tokens`}</Button>
          </Notice>
        </>
      )}
      {!token.listed && !isOwnWork && tokens.isShown(address) && (
        <Button quiet onClick={() => hideToken(address)}>{t`Hide from my tokens`}</Button>
      )}
    </>
  )
}

export function TokenPage() {
  const { token, tokens, fallback } = useRouteToken({ withNative: false })
  return (
    <Page title={token?.name ?? t`Token`}>
      {token ? <Token key={token.address} token={token} tokens={tokens} /> : fallback}
    </Page>
  )
}
