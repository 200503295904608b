// Shows an account's private balances, and reveals gUSDC from it. Run `npx vite` in this folder.
import { createGhostlight, formatAmount, type Ghostlight, parseAmount } from 'ghostlight'
import { useBalances, usePrivateAccount, useTransfer } from 'ghostlight/react'
import { useState } from 'react'
import { createRoot } from 'react-dom/client'

function Page({ ghostlight }: { ghostlight: Ghostlight }) {
  const [words, setWords] = useState<string>()
  const [typo, setTypo] = useState<Error>()
  const account = usePrivateAccount(ghostlight, words)
  const balances = useBalances(account.data)
  const transfer = useTransfer(account.data)
  const error = typo ?? account.error ?? transfer.error ?? balances.error

  async function reveal(form: FormData) {
    setTypo(undefined)
    try {
      const { address: token, decimals } = await ghostlight.token('gUSDC')
      const amount = parseAmount(String(form.get('amount')), decimals)
      void transfer.send({ kind: 'reveal', token, amount, to: String(form.get('to')) })
    } catch (cause) {
      setTypo(cause as Error)
    }
  }

  const submitting =
    (act: (form: FormData) => void) => (event: { preventDefault(): void; currentTarget: HTMLFormElement }) => {
      event.preventDefault()
      act(new FormData(event.currentTarget))
    }

  return (
    <>
      <h1>Private balances</h1>
      {account.data ? (
        <form onSubmit={submitting(reveal)}>
          <ul>
            {balances.data?.map(
              ({ token, amount }) =>
                token.listed && (
                  <li key={token.address}>
                    {formatAmount(amount, token.decimals)} {token.symbol}
                  </li>
                ),
            )}
          </ul>
          <label>
            Amount of gUSDC <input name="amount" />
          </label>
          <label>
            Recipient <input name="to" />
          </label>
          <button type="submit" disabled={transfer.busy}>
            Reveal
          </button>
          <p role="status">{transfer.receipt ? 'Revealed.' : (transfer.progress ?? balances.progress)?.stage}</p>
        </form>
      ) : (
        <form onSubmit={submitting((form) => setWords(String(form.get('words'))))}>
          <label>
            Twelve words <input type="password" name="words" autoComplete="off" />
          </label>
          <button type="submit">Open</button>
        </form>
      )}
      {error && <p role="alert">{error.message}</p>}
    </>
  )
}

const root = createRoot(document.getElementById('root') as HTMLElement)
createGhostlight({ deployment: import.meta.env.VITE_DEPLOYMENT ?? 'http://127.0.0.1:5446' }).then(
  (ghostlight) => root.render(<Page ghostlight={ghostlight} />),
  (error) => root.render(<p role="alert">{error.message}</p>),
)
