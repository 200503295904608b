import { plural, t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { ArrowDownLeft, ArrowUpRight, Plus } from 'lucide-react'
import { privateBalances } from '../../../sdk/client/internal/accounts.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { TokenTags } from '../../shared/tokens/token-line.tsx'
import type { Tokens } from '../../shared/tokens/tokens.tsx'
import { shortenAmount } from '../../ui/amounts.ts'
import { Figure } from '../../ui/headline.tsx'
import { amountText, ShortAmount } from '../../ui/values.tsx'

/** The private balance, and the next useful thing to do. Tokens have no common price here, so the first held one leads. */
export function Hero({ account, tokens }: { account: AccountState; tokens: Tokens }) {
  const balances = privateBalances(account.view)
  const [token, ...others] = tokens.shown.filter(({ address }) => balances.get(address))
  const amount = (token && balances.get(token.address)) ?? 0n
  const more = others.length
  const canSpend = !!account.session.signer
  const commit = (
    <Link to="/commit" className={token ? 'button' : 'button primary'}>
      <Plus size={18} aria-hidden /> {t`Commit`}
    </Link>
  )
  return (
    <section className="night stack" aria-label={t`Private balance`}>
      <div className="stack tight">
        <p className="hint">{canSpend ? t`Private balance` : t`Private balance (watch-only)`}</p>
        {token ? (
          <p>
            <Figure length={amountText(shortenAmount(amount, token.decimals), token).length}>
              <ShortAmount amount={amount} token={token} />
            </Figure>
            <TokenTags token={token} />
          </p>
        ) : (
          <Figure>{t`Nothing yet`}</Figure>
        )}
        {more > 0 && <p className="hint">{plural(more, { one: 'and # more token', other: 'and # more tokens' })}</p>}
        {!token && canSpend && <p className="hint">{t`Commit tokens from your wallet, or have someone pay you.`}</p>}
      </div>
      <div className="row actions">
        {canSpend && !token && commit}
        {canSpend && token && (
          <Link to="/send" className="button primary">
            <ArrowUpRight size={18} aria-hidden /> {t`Send`}
          </Link>
        )}
        <Link to="/receive" className="button">
          <ArrowDownLeft size={18} aria-hidden /> {t`Receive`}
        </Link>
        {canSpend && token && commit}
      </div>
    </section>
  )
}
