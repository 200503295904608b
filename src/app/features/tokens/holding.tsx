import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { ChartNoAxesColumn, WalletMinimal } from 'lucide-react'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import { useAction } from '../../lib/action.ts'
import { chain } from '../../shared/runtime.ts'
import { TokenLine } from '../../shared/tokens/token-line.tsx'
import { type AppToken, usePublicBalance } from '../../shared/tokens/tokens.tsx'
import { PRACTICE_WALLET_ID } from '../../shared/wallet/practice-wallet.ts'
import { currentWallet } from '../../shared/wallet/wallet.tsx'
import { shortenAmount } from '../../ui/amounts.ts'
import { Button } from '../../ui/form.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { amountText, Copyable, ShortAmount } from '../../ui/values.tsx'
import { usePrivateBalances } from './private-balances.ts'

/** EIP-747. A wallet answers once it has shown its prompt, so the app never learns what the user chose. */
function useAddToWallet({ address, symbol, decimals }: AppToken) {
  const { chainId, connector } = useAccount()
  const [wasAsked, setAsked] = useState(false)
  const adding = useAction(async () =>
    setAsked(await (await currentWallet()).watchAsset({ type: 'ERC20', options: { address, symbol, decimals } })),
  )
  // A wallet files the token under its current chain, and the practice wallet has no list.
  return { ...adding, wasAsked, isOffered: chainId === chain.id && connector?.id !== PRACTICE_WALLET_ID }
}

interface Props {
  token: AppToken
  /** Whether the node may be asked for the wallet's balance of it. */
  isPublic: boolean
  canCommit: boolean
}

/** What a holder comes for: their balance, and what they can do with it. */
export function Holding({ token, isPublic, canCommit }: Props) {
  const { address } = token
  const inWallet = usePublicBalance(address, isPublic).data
  const held = usePrivateBalances()
  const adding = useAddToWallet(token)
  const figure = (amount: bigint | undefined) =>
    amount !== undefined && (
      <Figure length={amountText(shortenAmount(amount, token.decimals), token).length}>
        <ShortAmount amount={amount} token={token} />
      </Figure>
    )
  return (
    <Card>
      <TokenLine token={token} />
      <div className="lead">
        <Facts
          rows={{
            [t`Your private balance`]: figure(held && (held.get(address) ?? 0n)),
            [t`In your wallet`]: isPublic && figure(inWallet),
            [t`Address`]: <Copyable text={address} label={t`Copy the token’s address`} />,
          }}
        />
      </div>
      {canCommit && (
        <div className="row actions">
          <Link to="/commit" search={{ token: address }} className="button primary">{t`Commit`}</Link>
          <Link to="/send" search={{ token: address }} className="button">{t`Send`}</Link>
        </div>
      )}
      <div className="row">
        <Link to="/pool/$address" params={{ address }} className="button small">
          <ChartNoAxesColumn size={15} aria-hidden /> {t`See its pool`}
        </Link>
        {adding.isOffered && (
          <Button small disabled={adding.busy} onClick={adding.run}>
            <WalletMinimal size={15} aria-hidden /> {t`Add to wallet`}
          </Button>
        )}
        <span className="hint" role="status">
          {adding.wasAsked && t`Sent to your wallet.`}
        </span>
      </div>
      <ErrorNotice error={adding.error} />
    </Card>
  )
}
