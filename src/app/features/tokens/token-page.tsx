import { useQuery } from '@tanstack/react-query'
import { Link, useParams } from '@tanstack/react-router'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import { deployment } from '../../../../config.ts'
import { isTransactionGone } from '../../../sdk/chain/follow.ts'
import type { SentTransaction } from '../../../sdk/chain/wallet.ts'
import { NATIVE, tokenConfigOf } from '../../../sdk/deployment.ts'
import { parseAddress, parseRecipient } from '../../../sdk/input/address.ts'
import { parseSupply } from '../../../sdk/tokens/details.ts'
import { enableGhost, type Mint, mint } from '../../../sdk/tokens/issue.ts'
import { tokenState } from '../../../sdk/tokens/state.ts'
import { check, useAction } from '../../lib/action.ts'
import { bridge, connection, networkStored, POLL_MILLISECONDS, refresh } from '../../runtime.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Facts, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { amountText, Shareable } from '../../ui/values.tsx'
import { TokenRoutes } from '../bridge/open-route.tsx'
import { currentWallet, WalletGate } from '../wallet/wallet.tsx'
import { WrapperCard } from '../wrap/unwrap.tsx'
import { CopyWarning } from './token-line.tsx'
import { type AppToken, addToken, hideToken, usePool, useTokens } from './tokens.tsx'

const sentMint = networkStored<{ request?: Mint; sent?: SentTransaction }>('sessionStorage', 'mint-v1', {})

function MintForm({ token, owner }: { token: AppToken; owner: string }) {
  const [amountInput, setAmountInput] = useState('')
  const [toInput, setToInput] = useState(owner)
  const [minted, setMinted] = useState<bigint>()
  const earlier = sentMint.useValue()
  const pending = earlier.request?.token === token.address ? earlier : {}
  const amount = check(() => parseSupply(amountInput, token.decimals))
  const to = check(() => parseRecipient(toInput, deployment, token.address))
  const minting = useAction(async (signal) => {
    setMinted(undefined)
    const afterBlock = await connection.client.getBlockNumber()
    const request =
      pending.request ??
      (amount.value && to.value ? { token: token.address, to: to.value, amount: amount.value, afterBlock } : undefined)
    if (!request) return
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
    setMinted(request.amount)
    setAmountInput('')
    refresh()
  })
  return (
    <>
      {pending.request ? (
        <Notice>
          <p>A mint of {amountText(pending.request.amount, token)} was sent, and is waiting to be confirmed.</p>
          <Button small disabled={minting.busy} onClick={minting.run}>
            Check on it
          </Button>
        </Notice>
      ) : (
        <Form onSubmit={minting.run}>
          <Field
            label="Amount to mint"
            inputMode="decimal"
            value={amountInput}
            onChange={setAmountInput}
            error={amount.error}
          />
          <Field label="Mint to" value={toInput} onChange={setToInput} error={to.error} />
          <Button type="submit" disabled={minting.busy}>
            Mint
          </Button>
        </Form>
      )}
      <ErrorNotice error={minting.error} />
      {minted !== undefined && (
        <Notice tone="success">
          <p>Minted {amountText(minted, token)}.</p>
        </Notice>
      )}
    </>
  )
}

function TokenDetails({ token, shown }: { token: AppToken; shown: boolean }) {
  const { address: wallet } = useAccount()
  const {
    data: state,
    error,
    refetch,
  } = useQuery({
    queryKey: ['token', token.address],
    queryFn: async () => (await tokenState(connection, token.address)) ?? null,
    refetchInterval: POLL_MILLISECONDS,
  })
  const enabling = useAction(async (signal) =>
    enableGhost(connection, await currentWallet(), token.address, { signal }).then(refresh),
  )
  const toggle = (
    <Button small onClick={() => (shown ? hideToken : addToken)(token.address)}>
      {shown ? 'Hide from my tokens' : 'Add to my tokens'}
    </Button>
  )
  return (
    <>
      <CopyWarning token={token} />
      {!token.listed && !token.copies && (
        <Notice tone="warning">
          <p>This token is not listed by this site. Anyone can deploy one under any name, so go by its address.</p>
        </Notice>
      )}
      <Card title={token.symbol} action={!token.listed && state?.owner !== wallet && toggle}>
        <Facts
          rows={{
            Address: <code>{token.address}</code>,
            Decimals: String(token.decimals),
            Owner: state && (state.owner === NATIVE ? 'Nobody' : <code>{state.owner}</code>),
            'Ghost mode': state && (state.ghostEnabled ? 'On' : 'Off'),
            'Public supply': state && amountText(state.publicSupply, token),
            'In the pool': state && amountText(state.privateSupply, token),
          }}
        />
        <ErrorNotice error={error} onRetry={refetch} />
      </Card>
      {state && state.owner === wallet && (
        <Card title="You own this token">
          <WalletGate why="">
            {!state.ghostEnabled && (
              <Notice tone="warning">
                <p>Ghost mode lets holders commit this token. It cannot be undone.</p>
                <Button disabled={enabling.busy} onClick={enabling.run}>
                  Enable ghost mode
                </Button>
              </Notice>
            )}
            <ErrorNotice error={enabling.error} />
            <MintForm token={token} owner={wallet} />
          </WalletGate>
        </Card>
      )}
      <WrapperCard token={token} />
      {bridge && <TokenRoutes bridge={bridge} token={token.address} isOwner={!!state && state.owner === wallet} />}
      <Card title="List it for everyone">
        <p className="muted">
          A site’s operator lists it in the <Link to="/admin">token registry</Link>, or adds this to{' '}
          <code>tokenConfigs</code>, in <code>deployment.json</code> or <code>config.ts</code>.
        </p>
        <Shareable
          name="entry"
          text={`${JSON.stringify(token.symbol)}: ${JSON.stringify(tokenConfigOf(deployment, token), null, 2)}`}
        />
      </Card>
    </>
  )
}

export function TokenPage() {
  const params = useParams({ strict: false })
  const address = check(() => parseAddress(params.address ?? ''))
  const pool = usePool()
  const tokens = useTokens(pool.data)
  const token = address.value !== NATIVE ? tokens.find(address.value ?? '') : undefined
  const missing = pool.isPending ? (
    <Loading>Looking for the token…</Loading>
  ) : (
    <Notice tone="warning">
      <p>{address.error ?? 'No ghost token was deployed at this address.'}</p>
    </Notice>
  )
  return (
    <Page title={token?.name ?? 'Token'}>
      <ErrorNotice error={pool.error} onRetry={pool.refetch} />
      {token ? (
        <TokenDetails key={token.address} token={token} shown={tokens.isShown(token.address)} />
      ) : (
        !pool.error && missing
      )}
    </Page>
  )
}
