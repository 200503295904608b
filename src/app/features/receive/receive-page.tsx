import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { encodePrivateAddress, type Session } from '../../../sdk/client/internal/accounts.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { Synced } from '../../shared/account/view.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { Tabs } from '../../ui/tabs.tsx'
import { Shareable } from '../../ui/values.tsx'
import { Requests } from './requests.tsx'

function Receive({ session }: { session: Session }) {
  const [tab, setTab] = useState<'address' | 'requests'>('address')
  return (
    <Tabs
      label={t`Ways to receive`}
      value={tab}
      onChange={setTab}
      options={{ address: t`Your address`, requests: t`Request a payment` }}
    >
      {tab === 'address' ? (
        <Card>
          <Shareable name={t`private address`} text={encodePrivateAddress(session.keys)} qr />
          <p className="hint">{t`It never appears on the chain, so you can use it again and again. Only Ghostlight can pay it: do not give it to an exchange.`}</p>
        </Card>
      ) : (
        <Synced session={session}>{(account) => <Requests account={account} />}</Synced>
      )}
    </Tabs>
  )
}

export const ReceivePage = () => (
  <Page title={t`Receive`}>
    <AccountGate>{(session) => <Receive session={session} />}</AccountGate>
  </Page>
)
