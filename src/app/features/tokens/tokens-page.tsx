import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { skipToken, useQuery } from '@tanstack/react-query'
import { Link, useNavigate } from '@tanstack/react-router'
import { ChartNoAxesColumn, Coins, Plus } from 'lucide-react'
import { useState } from 'react'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import type { PoolView } from '../../../sdk/client/internal/accounts.ts'
import { parseAddress } from '../../../sdk/client/internal/basics.ts'
import { tokensOwnedBy } from '../../../sdk/client/internal/issuing.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { check } from '../../lib/action.ts'
import { connection } from '../../shared/runtime.ts'
import { TokenLine } from '../../shared/tokens/token-line.tsx'
import { type AppToken, type Tokens, usePool, usePublicBalance, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Empty, Fold, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Skeleton } from '../../ui/notice.tsx'
import { ShortAmount } from '../../ui/values.tsx'
import { usePrivateBalances } from './private-balances.ts'
import './tokens.css'

/** Anyone can deploy tokens, and each costs a request to learn its owner. */
const NEWEST_CHECKED = 100
const ROWS_AT_ONCE = 30

/** Those that the wallet deployed or owns. Which owners are read never depends on the private account. */
function useYourTokens(pool: PoolView | undefined, tokens: Tokens) {
  const { address: wallet } = useAccount()
  const all = pool?.tokens ?? []
  const candidates = all.flatMap(({ address, deployer }, at) =>
    deployer !== wallet && (at >= all.length - NEWEST_CHECKED || tokens.isWatched(address)) ? address : [],
  )
  const owned = useQuery({
    queryKey: ['owned-tokens', wallet, candidates],
    queryFn: wallet && pool ? () => tokensOwnedBy(connection, wallet, candidates) : skipToken,
  })
  const yours = all.filter(({ address, deployer }) => deployer === wallet || owned.data?.includes(address))
  return { ...owned, yours: yours.map(({ address }) => tokens.at(address)).reverse() }
}

interface ListProps {
  list: AppToken[]
  tokens: Tokens
  held: Map<Address, bigint> | undefined
}

function Row({ token, tokens, held }: Omit<ListProps, 'list'> & { token: AppToken }) {
  const { address, symbol } = token
  const isWatched = tokens.isWatched(address)
  const { data: inWallet } = usePublicBalance(address, isWatched)
  const inPrivate = held?.get(address)
  const figure = (amount: bigint) => <ShortAmount bare amount={amount} token={token} />
  const [publicAmount, privateAmount] = [figure(inWallet ?? 0n), figure(inPrivate ?? 0n)]
  return (
    <li>
      <TokenLine token={token}>
        <Link to={address === NATIVE ? '/pool/$address' : '/token/$address'} params={{ address }}>
          {symbol}
        </Link>
      </TokenLine>
      <span className="figure">
        {inPrivate !== undefined && (
          <span>
            <Trans>{privateAmount} private</Trans>
          </span>
        )}
        {isWatched && inWallet !== undefined && (
          <span className="hint">
            <Trans>{publicAmount} public</Trans>
          </span>
        )}
      </span>
      <Link
        to="/pool/$address"
        params={{ address }}
        className="button small icon"
        aria-label={t`The ${symbol} pool`}
        title={t`The ${symbol} pool`}
      >
        <ChartNoAxesColumn size={16} aria-hidden />
      </Link>
    </li>
  )
}

function TokenList({ label, list, ...shared }: ListProps & { label: string }) {
  const [count, setCount] = useState(ROWS_AT_ONCE)
  return (
    <>
      <ul className="list token-rows" aria-label={label}>
        {list.slice(0, count).map((token) => (
          <Row key={token.address} token={token} {...shared} />
        ))}
      </ul>
      {list.length > count && (
        <Button quiet onClick={() => setCount(count + ROWS_AT_ONCE)}>
          {t`Show more`}
        </Button>
      )}
    </>
  )
}

function FindToken() {
  const [text, setText] = useState('')
  const navigate = useNavigate()
  const { value: address, error } = check(() => parseAddress(text))
  return (
    <Fold title={t`Add a token by its address`}>
      <Form onSubmit={() => address && navigate({ to: '/token/$address', params: { address } })}>
        <Field
          label={t`Token address`}
          value={text}
          onChange={setText}
          error={error}
          action={<Button type="submit" primary={false}>{t`Find`}</Button>}
        />
      </Form>
    </Fold>
  )
}

export function TokensPage() {
  const { address: wallet } = useAccount()
  const pool = usePool()
  const tokens = useTokens(pool.data)
  const held = usePrivateBalances()
  const { yours, error, refetch, isLoading } = useYourTokens(pool.data, tokens)
  const isOffered = ({ address, listing }: AppToken) => listing?.enabled !== false || held?.has(address)
  const others = tokens.shown.filter((token) => isOffered(token) && !yours.includes(token))
  // Watched tokens come first whatever is held, so that private holdings never change which balances are asked for.
  const rank = ({ address }: AppToken) => (tokens.isWatched(address) ? 0 : held?.has(address) ? 1 : 2)
  const isLooking = !!wallet && (pool.isPending || isLoading)
  return (
    <Page
      title={t`Tokens`}
      action={
        <Link to="/deploy" className="button primary">
          <Plus size={18} aria-hidden /> {t`Deploy a token`}
        </Link>
      }
    >
      <ErrorNotice background error={pool.error ?? error} onRetry={pool.error ? pool.refetch : refetch} />
      <Card title={t`Your tokens`}>
        {yours.length > 0 && <TokenList label={t`Your tokens`} list={yours} tokens={tokens} held={held} />}
        {yours.length === 0 && isLooking && <Skeleton label={t`Looking for your tokens…`} rows={1} />}
        {yours.length === 0 && !isLooking && (
          <Empty icon={Coins}>
            {wallet
              ? t`Tokens that your wallet deploys or owns appear here.`
              : t`Connect a wallet to see the tokens that it owns, and its balances.`}
          </Empty>
        )}
      </Card>
      <Card title={t`Other tokens`}>
        <TokenList
          label={t`Other tokens`}
          list={others.sort((a, b) => rank(a) - rank(b))}
          tokens={tokens}
          held={held}
        />
        <FindToken />
      </Card>
    </Page>
  )
}
