import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import type { Address } from 'viem'
import { deployment } from '../../../../config.ts'
import type { Forwarded } from '../../../sdk/client/internal/accounts.ts'
import {
  chargesOf,
  type Forwarding,
  HIGH_FEE_PERCENT,
  isHighFee,
  listForwardings,
  parseRecipient,
  sendOn,
  topUpFor,
} from '../../../sdk/client/internal/transfers.ts'
import { defaultRoute, useQuote } from '../../flow/route.ts'
import { RouteChoice } from '../../flow/route-choice.tsx'
import { check, useAction } from '../../lib/action.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, reloadAccount, Synced } from '../../shared/account/view.tsx'
import { chain, connection, refresh } from '../../shared/runtime.ts'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { countText } from '../../ui/amounts.ts'
import { Button, Checkbox, Choices, Field } from '../../ui/form.tsx'
import { Figure, Success } from '../../ui/headline.tsx'
import { Card, Facts, Fold, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Skeleton } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { useArrivalUnit, useRemoteSymbols } from './assets.ts'
import { FollowMailboxes, RecentForwards, remoteOf } from './status.tsx'

interface Exit {
  name: string
  forwarding: Forwarding
}

function exitName({ action, domain }: Forwarding) {
  const chainName = (action === 'bridge' ? remoteOf(domain)?.chain : chain)?.name ?? ''
  if (action === 'bridge') return t`Bridge it to ${chainName}`
  return action === 'unwrap' ? t`Unwrap it` : t`Send it on ${chainName}`
}

function SendOn({
  account: { session, view },
  waiting,
  exits,
}: {
  account: AccountState
  waiting: Forwarded
  exits: Exit[]
}) {
  const token = useTokens(view).at(waiting.token)
  const [name, setName] = useState('')
  const [text, setText] = useState('')
  const [route, setRoute] = useState(defaultRoute)
  const [saidYesTo, setSaidYesTo] = useState('')
  const exit = exits.find((other) => other.name === name) ?? (exits[0] as Exit)
  const to = check(() => parseRecipient(text, deployment, waiting.token))
  const { quote, isReady, error, refetch } = useQuote(
    { ...route, gasDrop: topUpFor(waiting, exit.forwarding) },
    waiting.token,
  )
  const { fee } = chargesOf(quote, true)
  const [feeText, percent] = [amountText(fee, token), countText(HIGH_FEE_PERCENT)]
  const unit = useArrivalUnit()(token, exit.forwarding)
  const yes = quote
    ? isHighFee(fee, waiting.left - fee) && t`Pay a fee of ${feeText}, which is more than ${percent}%`
    : isReady && t`Send it from my wallet, which is then shown in public beside it`
  const sending = useAction(async (signal) =>
    sendOn(session, waiting, exit.forwarding, to.value as Address, quote ?? (await currentWallet()), { signal }).then(
      // After a relayer's transaction, a burst of requests about the wallet would show the node when it landed.
      () => (quote ? reloadAccount(session) : refresh()),
    ),
  )
  const button = (
    <Button
      primary
      disabled={!to.value || !isReady || sending.busy || (!!yes && saidYesTo !== yes)}
      onClick={sending.run}
    >{t`Send it on`}</Button>
  )
  return (
    <Card title={amountText(waiting.left, token)}>
      <Choices
        stacked
        label={t`Where to`}
        value={exit.name}
        onChange={setName}
        options={Object.fromEntries(exits.map((one) => [one.name, one.name]))}
      />
      <Field label={t`Recipient`} placeholder="0x…" value={text} onChange={setText} error={to.error} />
      <ErrorNotice error={error} onRetry={refetch} />
      {isReady && fee < waiting.left && (
        <div className="lead">
          <Facts
            rows={{
              [t`Arrives`]: <Figure>{amountText(waiting.left - fee, unit)}</Figure>,
              [t`Relayer’s fee`]: fee > 0n && feeText,
            }}
          />
        </div>
      )}
      <Fold title={t`Advanced`} open={!!error || route.by !== 'relayer' || undefined}>
        <RouteChoice route={route} onChange={setRoute} />
      </Fold>
      {yes && (
        <Checkbox checked={saidYesTo === yes} onChange={(checked) => setSaidYesTo(checked ? yes : '')}>
          {yes}
        </Checkbox>
      )}
      <ErrorNotice error={sending.error} money={t`Trying again is safe: it can be sent on only once.`} />
      {sending.busy && <Loading>{t`Sending it on…`}</Loading>}
      {route.by === 'wallet' ? (
        <WalletGate why={t`A wallet sends the transaction and pays its network fee.`}>{button}</WalletGate>
      ) : (
        button
      )}
      {sending.busy && <Button quiet onClick={sending.cancel}>{t`Stop waiting`}</Button>}
    </Card>
  )
}

function Waiting({ account, waiting }: { account: AccountState; waiting: Forwarded }) {
  const { data, error, refetch } = useQuery({
    queryKey: ['private', 'exits', waiting.forwarder],
    queryFn: async () =>
      (await listForwardings(connection, waiting)).map((forwarding) => ({ name: exitName(forwarding), forwarding })),
    refetchOnWindowFocus: false,
  })
  if (data) return <SendOn account={account} waiting={waiting} exits={data} />
  return error ? <ErrorNotice error={error} onRetry={refetch} /> : <Skeleton label={t`Looking for ways on…`} />
}

function AllWaiting({ account }: { account: AccountState }) {
  useRemoteSymbols()
  const all = account.view.forwarded.filter(({ left }) => left > 0n)
  return (
    <>
      {all.map((waiting) => (
        <Waiting key={waiting.forwarder} account={account} waiting={waiting} />
      ))}
      {all.length === 0 && (
        <Success title={t`Nothing is waiting.`}>
          <Link to="/" className="button primary">{t`Go home`}</Link>
        </Success>
      )}
      <FollowMailboxes />
      <RecentForwards account={account} />
    </>
  )
}

export const WaitingPage = () => (
  <Page
    title={t`Send it on`}
    lead={t`These funds were revealed, but not yet bridged or unwrapped. Finish the transfer here.`}
  >
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <AllWaiting account={account} />}</Synced>}
    </AccountGate>
  </Page>
)
