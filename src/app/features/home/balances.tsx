import { plural, t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import { type AccountView, privateBalances } from '../../../sdk/client/internal/accounts.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { TokenLine, TokenTags } from '../../shared/tokens/token-line.tsx'
import { type AppToken, addPrivateToken, type Tokens, usePublicBalance } from '../../shared/tokens/tokens.tsx'
import { Faucet } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { amountText, ShortAmount } from '../../ui/values.tsx'

function WalletCell({ token, isWatched }: { token: AppToken; isWatched: boolean }) {
  const { data, error, isLoading } = usePublicBalance(token.address, isWatched)
  const unknown = error ? t`Unavailable` : isLoading ? '…' : '–'
  return (
    <td className="muted">
      {data === undefined || error ? unknown : <ShortAmount bare amount={data} token={token} />}
    </td>
  )
}

function Unlisted({ balances, tokens }: { balances: [Address, bigint][]; tokens: Tokens }) {
  const [asked, setAsked] = useState(false)
  const count = balances.length
  if (count === 0) return null
  if (!asked)
    return (
      <Button small onClick={() => setAsked(true)}>
        {plural(count, { one: 'Show # unlisted token', other: 'Show # unlisted tokens' })}
      </Button>
    )
  return (
    <>
      <p className="hint">{t`Anyone can send you a token of their own making, to learn who you are when you spend it. Add only those that you expect.`}</p>
      <ul className="list">
        {balances.map(([token, value]) => (
          <li key={token}>
            <div>
              <strong>{amountText(value, tokens.at(token))}</strong> <TokenTags token={tokens.at(token)} />
              <br />
              <code>{token}</code>
            </div>
            <Button small onClick={() => addPrivateToken(token)}>{t`Add`}</Button>
          </li>
        ))}
      </ul>
    </>
  )
}

/** Held tokens come first. */
export function Balances({ view, tokens }: { view: AccountView; tokens: Tokens }) {
  const { address: wallet } = useAccount()
  const balances = privateBalances(view)
  const isHeld = ({ address }: AppToken) => Number(!!balances.get(address))
  const rows = tokens.shown
    .filter(({ address }) => tokens.isWatched(address) || balances.has(address))
    .sort((a, b) => isHeld(b) - isHeld(a))
  return (
    <Card title={t`Balances`} action={<Link to="/tokens" className="button quiet">{t`All tokens`}</Link>}>
      <table className="balances">
        <thead>
          <tr>
            <th scope="col">{t`Token`}</th>
            {wallet && <th scope="col">{t`In your wallet`}</th>}
            <th scope="col">{t`Private`}</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((token) => (
            <tr key={token.address}>
              <th scope="row">
                <TokenLine brief token={token}>
                  {token.address === NATIVE ? undefined : (
                    <Link to="/token/$address" params={{ address: token.address }}>
                      {token.symbol}
                    </Link>
                  )}
                </TokenLine>
              </th>
              {wallet && <WalletCell token={token} isWatched={tokens.isWatched(token.address)} />}
              <td className={isHeld(token) ? 'figure' : 'muted'}>
                <ShortAmount bare amount={balances.get(token.address) ?? 0n} token={token} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <Unlisted balances={[...balances].filter(([token]) => !tokens.isShown(token))} tokens={tokens} />
      <Faucet />
    </Card>
  )
}
