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
import type { AccountState } from '../../shared/account/view.tsx'
import { network } from '../../shared/runtime.ts'
import { type AppToken, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button } from '../../ui/form.tsx'
import { Facts } from '../../ui/layout.tsx'
import { amountText, whenText } from '../../ui/values.tsx'
import { remoteOf } from '../forward/status.tsx'
import { GiftLink } from '../gifts/gift-link.tsx'

const INCOMING: ActivityKind[] = ['commit', 'received', 'gift-returned']
const GIFT_STATES = { open: 'not claimed yet', claimed: 'claimed', 'taken-back': 'taken back' }

const save = (disclosure: Disclosure) =>
  saveFile(`ghostlight-${disclosure.kind}-disclosure.json`, 'application/json', encodeDisclosure(disclosure))

const PartList = ({ parts, token }: { parts: Activity[]; token: AppToken }) => (
  <ol className="stack tight" aria-label="Transactions">
    {parts.map(({ id, amount, merged, transaction }) => (
      <li key={id}>
        {merged ? 'A merge' : amountText(amount, token)} in <code>{transaction}</code>
      </li>
    ))}
  </ol>
)

function Row({ item, token, account: { session, view } }: { item: Activity; token: AppToken; account: AccountState }) {
  const { kind, gift, counterparty, reference, merged } = item
  const transactions = [...(item.merges ?? []), ...(item.parts ?? [item])]
  return (
    <li>
      <div>
        <strong>
          {merged ? `Merged ${merged} notes` : ACTIVITY_NAMES[kind]}
          {item.forwarding?.action === 'bridge' &&
            ` and bridged to ${remoteOf(item.forwarding.domain)?.chain.name ?? 'another chain'}`}
          {item.forwarding?.action === 'unwrap' && ' and unwrapped'}
          {gift && `, ${GIFT_STATES[gift.status]}`}
        </strong>{' '}
        {item.underPolicy && <span className="tag">under a rule</span>}{' '}
        {!token.listed && <span className="tag">unlisted</span>}
        {reference && (
          <p className="hint">
            Reference: <bdi>{reference}</bdi>
          </p>
        )}
      </div>
      <span className={INCOMING.includes(kind) ? 'figure good' : 'figure'}>
        {INCOMING.includes(kind) ? '+' : '−'}
        {amountText(merged ? item.fee : item.amount, token)}
      </span>
      <details>
        <summary className="hint">{whenText(item)}</summary>
        <div className="stack tight">
          <Facts
            rows={{
              [kind === 'commit' ? 'From' : 'To']: counterparty && <code>{counterparty}</code>,
              Fee: item.fee > 0n && amountText(item.fee, token),
              Transaction: transactions.length === 1 && <code>{item.transaction}</code>,
              Transactions: transactions.length > 1 && <PartList parts={transactions} token={token} />,
            }}
          />
          <GiftLink activity={item} />
          <div className="row">
            {item.payment && (
              <Button small onClick={() => save(disclosePayment(network, session.keys, item))}>
                Save proof of payment
              </Button>
            )}
            {item.spent !== undefined && (
              <Button small onClick={() => save(discloseSpend(network, session.keys, view, item))}>
                Save proof of origin
              </Button>
            )}
          </div>
          {kind !== 'commit' && (
            <p className="hint">
              A proof cannot spend, but its reader can pass it on. Proof of origin also shows each of your earlier
              spends back to the commits, and lets the reader work out your change.
            </p>
          )}
        </div>
      </details>
    </li>
  )
}

export function ActivityList({ items, account }: { items: Activity[]; account: AccountState }) {
  const tokens = useTokens(account.view)
  if (items.length === 0) return <p className="muted">Nothing here yet.</p>
  return (
    <ul className="list" aria-label="Activity">
      {items.map((item) => (
        <Row key={item.id} item={item} token={tokens.at(item.token)} account={account} />
      ))}
    </ul>
  )
}
