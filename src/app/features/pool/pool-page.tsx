import { plural, t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { Waves } from 'lucide-react'
import type { PoolStats } from '../../../sdk/client/internal/issuing.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { POLL_MILLISECONDS, scanner } from '../../shared/runtime.ts'
import { CopyWarning, TokenLine } from '../../shared/tokens/token-line.tsx'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { countText } from '../../ui/amounts.ts'
import { AmountChart, Bar } from '../../ui/chart.tsx'
import { Card, Empty, Facts, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Skeleton } from '../../ui/notice.tsx'
import { amountText, ShortAmount } from '../../ui/values.tsx'
import { useRouteToken } from '../tokens/route-token.tsx'

const RATINGS = {
  weak: { name: t`Weak`, className: 'tag bad' },
  fair: { name: t`Fair`, className: 'tag' },
  strong: { name: t`Strong`, className: 'tag good' },
}

/** A bar is full only at a count that rates as strong. */
const FULL_BAR_NOTES = 100

interface Props {
  token: AppToken
  stats: PoolStats
}

function adviceFor({ token, stats: { hiding } }: Props) {
  const best =
    hiding.findLast(({ rating }) => rating === 'strong') ?? hiding.findLast(({ rating }) => rating === 'fair')
  if (!best) return t`No amount hides well yet: the pool has too few notes.`
  const [amount, notes] = [amountText(best.amount, token), countText(best.notes)]
  return t`A round amount of up to ${amount} hides best, among at least ${notes} notes.`
}

function Hiding({ token, stats }: Props) {
  return (
    <Card title={t`Which amounts hide best now`}>
      <p>{adviceFor({ token, stats })}</p>
      <ul className="list" aria-label={t`Notes that could hold each amount`}>
        {stats.hiding.map(({ amount, notes, rating }) => (
          <li key={amount}>
            <strong>{amountText(amount, token)}</strong>
            <span className="figure">
              <span className="hint">{plural(notes, { one: '# note', other: '# notes' })}</span>{' '}
              <span className={RATINGS[rating].className}>{RATINGS[rating].name}</span>
            </span>
            <Bar value={notes} most={Math.max(stats.notes, FULL_BAR_NOTES)} />
          </li>
        ))}
      </ul>
      <p className="hint">{t`This is the best that a reveal can get, fee included. Its review leaves out your own notes, and also judges its timing and recipient.`}</p>
    </Card>
  )
}

function CommonAmounts({ token, stats: { commonAmounts } }: Props) {
  return (
    <Card title={t`Common amounts`}>
      <ul className="list" aria-label={t`Commits of each amount`}>
        {commonAmounts.map(({ amount, commits, isCover }) => (
          <li key={amount}>
            <strong>
              <ShortAmount amount={amount} token={token} />
            </strong>
            <span className="figure">
              <span className="hint">{plural(commits, { one: '# commit', other: '# commits' })}</span>{' '}
              {isCover && <span className="tag good">{t`Blends in`}</span>}
            </span>
            <Bar value={commits} most={commonAmounts[0]?.commits ?? 0} />
          </li>
        ))}
      </ul>
      <p className="hint">{t`A commit’s amount is public. One that many others chose is harder to follow.`}</p>
    </Card>
  )
}

function Pool({ token }: { token: AppToken }) {
  const { address } = token
  const {
    data: stats,
    error,
    refetch,
  } = useQuery({
    queryKey: ['pool-stats', address],
    queryFn: () => scanner.poolStats(address, { onBeat: true }),
    refetchInterval: 2 * POLL_MILLISECONDS,
  })
  const commit = <Link to="/commit" search={{ token: address }} className="button primary">{t`Commit`}</Link>
  return (
    <>
      <CopyWarning token={token} />
      <ErrorNotice background error={error} onRetry={refetch} />
      {!stats && !error && <Skeleton label={t`Reading the pool…`} />}
      {stats && (
        <Card>
          <div className="row spread">
            <TokenLine token={token}>
              {address === NATIVE ? undefined : (
                <Link to="/token/$address" params={{ address }}>
                  {token.symbol}
                </Link>
              )}
            </TokenLine>
            {commit}
          </div>
          {stats.size === 0n && stats.notes === 0 ? (
            <Empty icon={Waves}>{t`Nobody has committed this token yet.`}</Empty>
          ) : (
            <>
              <AmountChart
                title={t`The pool’s size`}
                series={[t`In the pool`]}
                points={stats.history.map((point) => ({ ...point, amounts: [point.size] }))}
                token={token}
              />
              <Facts
                rows={{ [t`Commits`]: countText(stats.commits), [t`Notes to hide among`]: countText(stats.notes) }}
              />
            </>
          )}
        </Card>
      )}
      {stats && stats.commits > 0 && (
        <>
          <Hiding token={token} stats={stats} />
          <CommonAmounts token={token} stats={stats} />
        </>
      )}
    </>
  )
}

export function PoolPage() {
  const { token, fallback } = useRouteToken({ withNative: true })
  const symbol = token?.symbol
  return (
    <Page
      title={symbol ? t`The ${symbol} pool` : t`Pool`}
      lead={t`Worked out on this device. No server learns which pool you look at.`}
    >
      {token ? <Pool key={token.address} token={token} /> : fallback}
    </Page>
  )
}
