import { useState } from 'react'
import { encodePrivateAddress } from '../../../sdk/client/internal/accounts.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { paymentLink } from '../../../sdk/client/internal/transfers.ts'
import { check } from '../../lib/action.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { network } from '../../shared/runtime.ts'
import { TokenPicker } from '../../shared/tokens/token-picker.tsx'
import { usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { Card, Page } from '../../ui/layout.tsx'
import { Shareable } from '../../ui/values.tsx'

function Receive({ to }: { to: string }) {
  const tokens = useTokens(usePool().data)
  const [chosen, setChosen] = useState('')
  const [text, setText] = useState('')
  const token = tokens.find(chosen) ?? tokens.at(tokens.shown[0]?.address ?? NATIVE)
  const amount = check(() => (text.trim() ? parseTypedAmount(text, token.decimals) : undefined))
  return (
    <>
      <Card title="Your private address">
        <Shareable name="private address" text={to} qr />
      </Card>
      <Card title="Request a payment">
        <TokenPicker tokens={tokens} token={token} onChange={setChosen} />
        <AmountInput label="Amount (optional)" token={token} value={text} onChange={setText} error={amount.error} />
        {!amount.error && (
          <Shareable
            name="request link"
            text={paymentLink(location.href, network, { to, token: token.address, amount: amount.value })}
            qr
          />
        )}
      </Card>
    </>
  )
}

export const ReceivePage = () => (
  <Page title="Receive" lead="Your private address never appears on the chain, so you can use it again and again.">
    <AccountGate>{(session) => <Receive to={encodePrivateAddress(session.keys)} />}</AccountGate>
  </Page>
)
