import { useState } from 'react'
import { deployment } from '../../../../config.ts'
import { isTransactionGone, type SentTransaction } from '../../../sdk/client/internal/network.ts'
import { type Mint, mint } from '../../../sdk/client/internal/tokens.ts'
import { checkRecipient, parseRecipient } from '../../../sdk/client/internal/transfers.ts'
import { check, useAction } from '../../lib/action.ts'
import { connection, networkStored, refresh, services } from '../../shared/runtime.ts'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { currentWallet } from '../../shared/wallet/wallet.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedSupply } from '../../ui/amounts.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Facts } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'

type Order = Omit<Mint, 'afterBlock'>

const sentMint = networkStored<{ request?: Mint; sent?: SentTransaction }>('sessionStorage', 'mint-v1', {})

interface Props {
  token: AppToken
  owner: string
  /** All that exists of the token, in wallets and in the pool. */
  supply: bigint
}

export function MintForm({ token, owner, supply }: Props) {
  const [amountInput, setAmountInput] = useState('')
  const [toInput, setToInput] = useState(owner)
  const [order, setOrder] = useState<Order>()
  const [minted, setMinted] = useState<bigint>()
  const earlier = sentMint.useValue()
  const pending = earlier.request?.token === token.address ? earlier : {}
  const amount = check(() => parseTypedSupply(amountInput, token.decimals))
  const to = check(() => parseRecipient(toInput, deployment, token.address))

  const reviewing = useAction(async () => {
    setMinted(undefined)
    if (!amount.value || !to.value) return
    setOrder({
      token: token.address,
      amount: amount.value,
      to: await checkRecipient(services, to.value, token.address),
    })
  })
  const minting = useAction(async (signal, confirmed: Order) => {
    const request = pending.request ?? { ...confirmed, afterBlock: await connection.client.getBlockNumber() }
    try {
      await mint(connection, await currentWallet(), request, {
        signal,
        sent: pending.sent,
        onSent: (sent) => sentMint.update({ request, sent }),
      })
    } catch (error) {
      if (isTransactionGone(error)) sentMint.clear()
      throw error
    }
    sentMint.clear()
    setOrder(undefined)
    setMinted(request.amount)
    setAmountInput('')
    refresh()
  })

  const { request } = pending
  if (request)
    return (
      <>
        <Notice>
          <p>A mint of {amountText(request.amount, token)} was sent, and is waiting to be confirmed.</p>
          <Button small disabled={minting.busy} onClick={() => minting.run(request)}>
            Check on it
          </Button>
        </Notice>
        <ErrorNotice error={minting.error} />
      </>
    )
  if (order)
    return (
      <>
        <h3>Review the mint</h3>
        <Facts
          rows={{
            Amount: <strong>{amountText(order.amount, token)}</strong>,
            To: <code>{order.to}</code>,
            'Supply afterwards': amountText(supply + order.amount, token),
          }}
        />
        <p className="hint">A mint is public, and you cannot take it back from the recipient.</p>
        <ErrorNotice error={minting.error} />
        <div className="row">
          <Button primary disabled={minting.busy} onClick={() => minting.run(order)}>
            Confirm mint
          </Button>
          <Button disabled={minting.busy} onClick={() => setOrder(undefined)}>
            Back
          </Button>
        </div>
      </>
    )
  return (
    <>
      <Form onSubmit={reviewing.run}>
        <AmountInput
          label="Amount to mint"
          token={token}
          value={amountInput}
          onChange={(text) => setAmountInput(text)}
          error={amount.error}
        />
        <Field label="Mint to" value={toInput} onChange={setToInput} error={to.error} />
        <Button type="submit" disabled={reviewing.busy}>
          Review mint
        </Button>
      </Form>
      <ErrorNotice error={reviewing.error} />
      {minted !== undefined && (
        <Notice tone="success">
          <p>Minted {amountText(minted, token)}.</p>
        </Notice>
      )}
    </>
  )
}
