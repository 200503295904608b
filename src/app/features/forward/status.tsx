import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import type { Forwarded } from '../../../sdk/client/internal/accounts.ts'
import { DAY } from '../../../sdk/client/internal/basics.ts'
import { type Bridge, blockBefore, messageStage, type Side } from '../../../sdk/client/internal/bridge.ts'
import { FORWARD_ACTIONS, type ForwardingEvent } from '../../../sdk/client/internal/transfers.ts'
import { nowIn } from '../../lib/chain-time.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { bridge } from '../../shared/runtime.ts'
import { type AppToken, useTokens } from '../../shared/tokens/tokens.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText, shorten } from '../../ui/values.tsx'
import { Stages } from './stages.tsx'

const POLL_MILLISECONDS = 1500
const RECENT = { seconds: 7 * DAY, count: 5 }

export const remoteOf = (domain: number) => bridge?.remotes.find((side) => side.domain === domain)

function Message({ home, remote, event }: { home: Bridge['home']; remote: Side; event: ForwardingEvent }) {
  const [seenAt] = useState(Date.now)
  const sentAt = Math.min(seenAt, 1000 * (event.time ?? Infinity))
  const { data: start, error: startError } = useQuery({
    queryKey: ['block-before', remote.domain, Math.floor(sentAt / 1000 / DAY)],
    queryFn: () => blockBefore(remote, event.time ?? seenAt / 1000 - RECENT.seconds),
    refetchInterval: ({ state }) => state.data === undefined && POLL_MILLISECONDS,
  })
  const {
    data: stage,
    error,
    dataUpdatedAt,
  } = useQuery({
    queryKey: ['private', 'message', event.messageId],
    queryFn: async () =>
      (await messageStage(
        event.messageId,
        { side: home, fromBlock: event.block },
        { side: remote, fromBlock: start as number },
      )) ?? 'sent',
    enabled: start !== undefined,
    refetchInterval: ({ state }) => state.data !== 'delivered' && POLL_MILLISECONDS,
  })
  return (
    <>
      <Stages
        stage={stage ?? 'sent'}
        id={event.messageId}
        origin={home}
        destination={remote}
        since={dataUpdatedAt ? sentAt : Infinity}
      />
      <ErrorNotice error={startError ?? error} money="That does not affect the transfer, and this page keeps trying." />
    </>
  )
}

export const WaitingNotice = ({ forwarded, token }: { forwarded: Forwarded; token: AppToken }) => (
  <Notice tone="warning">
    <p>
      {amountText(forwarded.left, token)} was revealed but not sent on. It waits at an address that only this account
      controls. <Link to="/waiting">Send it on</Link>
    </p>
  </Notice>
)

/** Where the money of one reveal to a forwarder is now. */
export function ForwardStatus({ forwarded, token }: { forwarded: Forwarded; token: AppToken }) {
  const last = forwarded.sent.at(-1)
  const remote = last && FORWARD_ACTIONS[last.action] === 'bridge' && remoteOf(last.domain)
  if (forwarded.left > 0n) return <WaitingNotice forwarded={forwarded} token={token} />
  return bridge && remote ? <Message home={bridge.home} remote={remote} event={last} /> : null
}

export function RecentForwards({ account: { view } }: { account: AccountState }) {
  const tokens = useTokens(view)
  const recent = view.forwarded
    .flatMap((forwarded) => forwarded.sent.slice(-1).map((last) => ({ forwarded, last })))
    .filter(
      ({ last }) => FORWARD_ACTIONS[last.action] === 'bridge' && nowIn(view) - (last.time ?? Infinity) < RECENT.seconds,
    )
    .slice(-RECENT.count)
  if (recent.length === 0) return null
  return (
    <Card title="Taken out lately">
      <ul className="list" aria-label="Taken out lately">
        {recent.toReversed().map(({ forwarded, last }) => (
          <li key={forwarded.forwarder}>
            <div className="stack tight whole">
              <p>
                <strong>{amountText(last.amount, tokens.at(last.token))}</strong> to {shorten(last.recipient)}
              </p>
              <ForwardStatus forwarded={forwarded} token={tokens.at(forwarded.token)} />
            </div>
          </li>
        ))}
      </ul>
    </Card>
  )
}
