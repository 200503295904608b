import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { useQueries } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import type { Forwarded } from '../../../sdk/client/internal/accounts.ts'
import { DAY } from '../../../sdk/client/internal/basics.ts'
import { type Bridge, readWindow, type Side, stageIn, windowFor } from '../../../sdk/client/internal/bridge.ts'
import { FORWARD_ACTIONS, type ForwardingEvent } from '../../../sdk/client/internal/transfers.ts'
import { nowIn } from '../../lib/chain-time.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { bridge } from '../../shared/runtime.ts'
import { type AppToken, useTokens } from '../../shared/tokens/tokens.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText, shorten } from '../../ui/values.tsx'
import { useArrivalUnit } from './assets.ts'
import { Stages } from './stages.tsx'

const POLL_MILLISECONDS = 1500
/** The same node serves the account's sync, so a refusal slows this down. */
const RETRY_MILLISECONDS = 10_000
const RECENT = { seconds: 7 * DAY, count: 5 }

export const remoteOf = (domain: number) => bridge?.remotes.find((side) => side.domain === domain)

/** Each chain's whole mailbox, for the last week or back to `time`. It goes on whatever becomes of the user's messages. */
function useMailboxes(time = Infinity) {
  const start = windowFor(Math.min(time, Date.now() / 1000 - RECENT.seconds))
  const sides = bridge ? [bridge.home, ...bridge.remotes] : []
  const results = useQueries({
    queries: sides.map((side) => ({
      queryKey: ['mailbox', side.domain, start],
      queryFn: () => readWindow(side, start),
      refetchInterval: ({ state }: { state: { error: unknown } }) =>
        state.error ? RETRY_MILLISECONDS : POLL_MILLISECONDS,
      // A message that appears must not cause a reading of its own.
      staleTime: Infinity,
      retryOnMount: false,
      structuralSharing: false,
    })),
  })
  return (side: Side) => results[sides.indexOf(side)] as (typeof results)[number]
}

/** For a page from which money can leave over the bridge, so that its requests are the same with a transfer and without. */
export function FollowMailboxes() {
  useMailboxes()
  return null
}

function Message({ home, remote, event }: { home: Bridge['home']; remote: Side; event: ForwardingEvent }) {
  const [seenAt] = useState(Date.now)
  const sentAt = Math.min(seenAt, 1000 * (event.time ?? Infinity))
  const mailboxOf = useMailboxes(event.time)
  const [origin, destination] = [mailboxOf(home), mailboxOf(remote)]
  const stage = stageIn(event.messageId, origin.data, destination.data)
  const error = stage === 'delivered' ? null : (destination.error ?? origin.error)
  return (
    <>
      <Stages
        stage={stage ?? 'sent'}
        id={event.messageId}
        origin={home}
        destination={remote}
        since={destination.dataUpdatedAt ? sentAt : Infinity}
      />
      <ErrorNotice background error={error} money={t`That does not affect the transfer, and this page keeps trying.`} />
    </>
  )
}

export function WaitingNotice({ forwarded, token }: { forwarded: Forwarded; token: AppToken }) {
  const amount = amountText(forwarded.left, token)
  return (
    <Notice tone="warning">
      <p>
        {t`${amount} was revealed but not sent on. It waits at an address that only this account controls.`}{' '}
        <Link to="/waiting">{t`Send it on`}</Link>
      </p>
    </Notice>
  )
}

/** Where the money of one reveal to a forwarder is now. */
export function ForwardStatus({ forwarded, token }: { forwarded: Forwarded; token: AppToken }) {
  const last = forwarded.sent.at(-1)
  const remote = last && FORWARD_ACTIONS[last.action] === 'bridge' && remoteOf(last.domain)
  if (forwarded.left > 0n) return <WaitingNotice forwarded={forwarded} token={token} />
  return bridge && remote ? <Message home={bridge.home} remote={remote} event={last} /> : null
}

function Bridged({ event, token }: { event: ForwardingEvent; token: AppToken }) {
  const unit = useArrivalUnit()(token, { action: 'bridge', domain: event.domain })
  const [amount, recipient] = [amountText(event.amount, unit), shorten(event.recipient)]
  return (
    <Trans>
      <strong>{amount}</strong> to {recipient}
    </Trans>
  )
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
    <Card title={t`Taken out lately`}>
      <ul className="list" aria-label={t`Taken out lately`}>
        {recent.toReversed().map(({ forwarded, last }) => (
          <li key={forwarded.forwarder}>
            <div className="stack tight whole">
              <p>
                <Bridged event={last} token={tokens.at(last.token)} />
              </p>
              <ForwardStatus forwarded={forwarded} token={tokens.at(forwarded.token)} />
            </div>
          </li>
        ))}
      </ul>
    </Card>
  )
}
