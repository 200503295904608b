import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { ArrowDownLeft, ArrowUpRight, Gift, Globe, History, Merge, Plus } from 'lucide-react'
import {
  type Activity,
  type ActivityKind,
  type Disclosure,
  disclosePayment,
  discloseSpend,
  encodeDisclosure,
} from '../../../sdk/client/internal/accounts.ts'
import { saveFile } from '../../lib/files.ts'
import { ACTIVITY_NAMES } from '../../shared/account/activity-names.ts'
import { useContacts } from '../../shared/account/contacts.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { network } from '../../shared/runtime.ts'
import { TokenTags } from '../../shared/tokens/token-line.tsx'
import { type AppToken, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button } from '../../ui/form.tsx'
import { Empty, Facts, Fold } from '../../ui/layout.tsx'
import { amountText, ShortAmount, whenText } from '../../ui/values.tsx'
import { useArrivalUnit } from '../forward/assets.ts'
import { remoteOf } from '../forward/status.tsx'
import { GiftLink } from '../gifts/gift-link.tsx'

const INCOMING: ActivityKind[] = ['commit', 'received', 'gift-returned']
const GIFT_STATES = { open: t`Gift, not claimed yet`, claimed: t`Gift, claimed`, 'taken-back': t`Gift, taken back` }
const ICONS = {
  commit: Plus,
  reveal: Globe,
  sent: ArrowUpRight,
  received: ArrowDownLeft,
  gift: Gift,
  'gift-returned': Gift,
}

const save = (disclosure: Disclosure) =>
  saveFile(`ghostlight-${disclosure.kind}-disclosure.json`, 'application/json', encodeDisclosure(disclosure))

const Part = ({ what, transaction }: { what: string; transaction: string }) => (
  <Trans>
    {what} in <code>{transaction}</code>
  </Trans>
)

const PartList = ({ parts, token }: { parts: Activity[]; token: AppToken }) => (
  <ol className="stack tight" aria-label={t`Transactions`}>
    {parts.map(({ id, amount, merged, transaction }) => (
      <li key={id}>
        <Part what={merged ? t`A merge` : amountText(amount, token)} transaction={transaction} />
      </li>
    ))}
  </ol>
)

function titleOf({ kind, merged, forwarding, gift }: Activity): string {
  if (merged) return t`Merged ${merged} notes`
  if (gift) return GIFT_STATES[gift.status]
  if (forwarding?.action === 'unwrap') return t`Revealed and unwrapped`
  if (forwarding?.action !== 'bridge') return ACTIVITY_NAMES[kind]
  const chain = remoteOf(forwarding.domain)?.chain.name ?? t`another chain`
  return t`Revealed and bridged to ${chain}`
}

interface RowProps {
  item: Activity
  token: AppToken
  account: AccountState
}

function Details({ item, token, account: { session, view } }: RowProps) {
  const { kind, counterparty } = item
  const unitOf = useArrivalUnit()
  const transactions = [...(item.merges ?? []), ...(item.parts ?? [item])]
  return (
    <>
      <Facts
        rows={{
          [kind === 'commit' ? t`From` : t`To`]: counterparty && <code>{counterparty}</code>,
          [t`Arrived as`]: item.forwarding && amountText(item.amount, unitOf(token, item.forwarding)),
          [t`Fee`]: item.fee > 0n && amountText(item.fee, token),
          [t`Transaction`]: transactions.length === 1 && <code>{item.transaction}</code>,
          [t`Transactions`]: transactions.length > 1 && <PartList parts={transactions} token={token} />,
        }}
      />
      {item.block > view.settledBlock && (
        <p className="hint">{t`This transfer is in a recent block, which the chain could still replace. Wait until it has confirmed before you rely on it.`}</p>
      )}
      <GiftLink activity={item} />
      <div className="row">
        {item.payment && (
          <Button
            small
            onClick={() => save(disclosePayment(network, session.keys, item))}
          >{t`Save proof of payment`}</Button>
        )}
        {item.spent !== undefined && (
          <Button
            small
            onClick={() => save(discloseSpend(network, session.keys, view, item))}
          >{t`Save proof of origin`}</Button>
        )}
      </div>
      {kind !== 'commit' && (
        <p className="hint">{t`A proof cannot spend, but its reader can pass it on. Proof of origin also shows each of your earlier spends back to the commits, and lets the reader work out your change.`}</p>
      )}
    </>
  )
}

function Row(props: RowProps) {
  const { item, token, account } = props
  const isConfirming = item.block > account.view.settledBlock
  const { kind, reference, merged } = item
  const name = useContacts().nameOf(kind === 'commit' ? undefined : item.counterparty)
  const isIncoming = INCOMING.includes(kind)
  const Icon = merged ? Merge : ICONS[kind]
  return (
    <li className="activity">
      <div className="row nowrap token-line">
        <span className={isIncoming ? 'badge good' : 'badge'}>
          <Icon size={18} aria-hidden />
        </span>
        <div>
          <strong>{titleOf(item)}</strong> {name && <bdi className="clipped name">{name}</bdi>}{' '}
          {isConfirming && <span className="tag">{t`confirming`}</span>}{' '}
          {item.underPolicy && <span className="tag">{t`under a rule`}</span>} <TokenTags token={token} />
          {reference && (
            <p className="hint">
              {t`Reference:`} <bdi>{reference}</bdi>
            </p>
          )}
        </div>
      </div>
      <span className={isIncoming ? 'figure good' : 'figure'}>
        {isIncoming ? '+' : '−'}
        <ShortAmount amount={merged ? item.fee : item.amount} token={token} />
      </span>
      <Fold title={whenText(item)}>
        <Details {...props} />
      </Fold>
    </li>
  )
}

export function ActivityList({ items, account }: { items: Activity[]; account: AccountState }) {
  const tokens = useTokens(account.view)
  if (items.length === 0) return <Empty icon={History}>{t`Nothing here yet.`}</Empty>
  return (
    <ul className="list" aria-label={t`Activity`}>
      {items.map((item) => (
        <Row key={item.id} item={item} token={tokens.at(item.token)} account={account} />
      ))}
    </ul>
  )
}
