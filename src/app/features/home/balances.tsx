import { Link, useNavigate } from '@tanstack/react-router'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import { type AccountView, privateBalances } from '../../../sdk/client/internal/accounts.ts'
import { parseAddress } from '../../../sdk/client/internal/basics.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { check } from '../../lib/action.ts'
import { TokenIcon } from '../../shared/tokens/token-line.tsx'
import { type AppToken, addPrivateToken, type Tokens, usePublicBalance } from '../../shared/tokens/tokens.tsx'
import { Faucet } from '../../shared/wallet/wallet.tsx'
import { displayAmount } from '../../ui/amounts.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'

/** A registry can list thousands. The rest show only with a private balance. */
const WATCHED_TOKENS = 24

/** Exact, with the digits past the sixth decimal set small so that the size can be read at a glance. */
function Figure({ amount, token }: { amount: bigint; token: AppToken }) {
  const [, main, rest] = /^([^.]*\.?\d{0,6})(.*)$/.exec(displayAmount(amount, token.decimals)) ?? []
  return (
    <>
      {main}
      {rest && <small>{rest}</small>}
    </>
  )
}

function Row({ token, hidden, watched }: { token: AppToken; hidden: bigint | undefined; watched: boolean }) {
  const { data, error, isLoading } = usePublicBalance(token.address, watched)
  const unknown = error ? 'Unavailable' : isLoading ? '…' : '–'
  return (
    <tr>
      <th scope="row">
        <div className="row nowrap token-line">
          <TokenIcon token={token} />
          <div>
            {token.address === NATIVE ? (
              token.symbol
            ) : (
              <Link to="/token/$address" params={{ address: token.address }}>
                {token.symbol}
              </Link>
            )}{' '}
            {!token.listed && <span className="tag">unlisted</span>}{' '}
            {token.lookalikeOf && <span className="tag">copies {token.lookalikeOf}</span>}
            <p className="hint">{token.name}</p>
          </div>
        </div>
      </th>
      <td>{data === undefined || error ? unknown : <Figure amount={data} token={token} />}</td>
      <td className="figure">{hidden === undefined ? '–' : <Figure amount={hidden} token={token} />}</td>
    </tr>
  )
}

function FindToken() {
  const [text, setText] = useState('')
  const navigate = useNavigate()
  const { value: address, error } = check(() => parseAddress(text))
  return (
    <details>
      <summary className="hint">Add a token by its address</summary>
      <Form onSubmit={() => address && navigate({ to: '/token/$address', params: { address } })}>
        <Field
          label="Token address"
          value={text}
          onChange={setText}
          error={error}
          action={<Button type="submit">Find</Button>}
        />
      </Form>
    </details>
  )
}

/** Without a `view`, as while the account is locked, it has public balances only. */
export function Balances({ view, tokens }: { view?: AccountView; tokens: Tokens }) {
  const { address } = useAccount()
  const [asked, setAsked] = useState(false)
  const balances = view && privateBalances(view)
  const hidden = [...(balances ?? [])].filter(([token]) => !tokens.isShown(token))
  // Never chosen by what is held in private: the node sees which public balances are asked for.
  const watched = new Set([
    ...tokens.shown.filter(({ listed, listing }) => listed && listing?.enabled !== false).slice(0, WATCHED_TOKENS),
    ...tokens.shown.filter(({ listed, address }) => !listed && tokens.isPublic(address)),
  ])
  const rows = tokens.shown.filter((token) => watched.has(token) || balances?.has(token.address))
  return (
    <Card title="Balances" action={<Faucet />}>
      <table className="balances">
        <thead>
          <tr>
            <th scope="col">Token</th>
            <th scope="col">Public</th>
            <th scope="col">Private</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((token) => (
            <Row
              key={token.address}
              token={token}
              watched={watched.has(token)}
              hidden={balances && (balances.get(token.address) ?? 0n)}
            />
          ))}
        </tbody>
      </table>
      {!address && <p className="hint">Connect a wallet to see its public balances.</p>}
      {hidden.length > 0 && !asked && (
        <Button small onClick={() => setAsked(true)}>
          Show {hidden.length} unlisted {hidden.length === 1 ? 'token' : 'tokens'}
        </Button>
      )}
      {hidden.length > 0 && asked && (
        <>
          <p className="hint">
            Anyone can send you a token of their own making, to learn who you are when you spend it. Add only those that
            you expect.
          </p>
          <ul className="list">
            {hidden.map(([token, value]) => (
              <li key={token}>
                <div>
                  <strong>{amountText(value, tokens.at(token))}</strong>{' '}
                  {tokens.at(token).lookalikeOf && <span className="tag">copies {tokens.at(token).lookalikeOf}</span>}
                  <br />
                  <code>{token}</code>
                </div>
                <Button small onClick={() => addPrivateToken(token)}>
                  Add
                </Button>
              </li>
            ))}
          </ul>
        </>
      )}
      <FindToken />
    </Card>
  )
}
