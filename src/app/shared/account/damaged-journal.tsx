import { t } from '@lingui/core/macro'
import { useState } from 'react'
import type { AccountView, Session } from '../../../sdk/client/internal/accounts.ts'
import { useAction } from '../../lib/action.ts'
import { Button, Checkbox } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText, shorten, whenText } from '../../ui/values.tsx'
import { refresh } from '../runtime.ts'
import { useTokens } from '../tokens/tokens.tsx'
import { ACTIVITY_NAMES } from './activity-names.ts'

const RECENT = 10

const toText = (recipient: string) => t`to ${recipient}`

function RecentTransfers({ view }: { view: AccountView }) {
  const tokens = useTokens(view)
  const recent = view.activity.filter(({ kind }) => kind !== 'received' && kind !== 'gift-returned').slice(0, RECENT)
  if (recent.length === 0) return <p className="muted">{t`The chain shows no transfer by this account.`}</p>
  return (
    <ul className="list" aria-label={t`Recent transfers`}>
      {recent.map((item) => (
        <li key={item.id}>
          <div>
            <strong>
              {ACTIVITY_NAMES[item.kind]} {tokens.find(item.token) && amountText(item.amount, tokens.at(item.token))}
            </strong>{' '}
            {item.kind !== 'commit' && item.counterparty && toText(shorten(item.counterparty))}
            <p className="hint">
              {whenText(item)}{' '}
              {item.reference && (
                <>
                  · <bdi>{item.reference}</bdi>
                </>
              )}
            </p>
          </div>
        </li>
      ))}
    </ul>
  )
}

/** Shows what the chain knows of recent transfers, and only then lets the user replace the journal. */
export function DamagedJournal({ session, view }: { session: Session; view: AccountView }) {
  const [hasChecked, setChecked] = useState(false)
  const replacing = useAction(() => session.journal.replaceIfDamaged().then(refresh))
  return (
    <Card title={t`The record of transfers is damaged`}>
      <Notice tone="warning">
        <p>{t`Your money is safe, but this browser no longer knows which transfers were unfinished, so repeating one could pay it twice. Nothing can be sent until you start a new record.`}</p>
      </Notice>
      <h3>{t`Recent transfers, as the chain shows them`}</h3>
      <RecentTransfers view={view} />
      <p className="hint">{t`An interrupted transfer shows only the part that arrived. One that a wallet or relayer still has may yet go through, so wait at least an hour before you repeat it.`}</p>
      <Checkbox checked={hasChecked} onChange={setChecked}>{t`I have checked which transfers arrived`}</Checkbox>
      <ErrorNotice error={replacing.error} />
      <Button primary disabled={!hasChecked || replacing.busy} onClick={replacing.run}>{t`Start a new record`}</Button>
    </Card>
  )
}
