import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import { activityCsv } from '../../../sdk/client/internal/accounts.ts'
import { useAction } from '../../lib/action.ts'
import { saveFile } from '../../lib/files.ts'
import { ACTIVITY_NAMES } from '../../shared/account/activity-names.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced, SyncStatus } from '../../shared/account/view.tsx'
import { refresh, scanner } from '../../shared/runtime.ts'
import { tokenLabel, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Select } from '../../ui/form.tsx'
import { Card, Fold, Page } from '../../ui/layout.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { ActivityList } from './activity-list.tsx'

const PAGE_SIZE = 50

function SnapshotNote() {
  const rereading = useAction(async (signal) => scanner.pool({ signal, chainOnly: true }).then(refresh))
  return (
    <Fold title={t`Where older entries come from`}>
      <p className="hint">{t`To start quickly, older entries were taken from this site’s relayer. Balances are checked against the chain at once, and recipients and fees in the background. The senders and times of older entries are not checked.`}</p>
      {rereading.busy ? <SyncStatus /> : <Button small onClick={rereading.run}>{t`Read them from the chain`}</Button>}
      <ErrorNotice error={rereading.error} />
    </Fold>
  )
}

function History({ account }: { account: AccountState }) {
  const tokens = useTokens(account.view)
  const [kind, setKind] = useState('')
  const [token, setToken] = useState('')
  const [limit, setLimit] = useState(PAGE_SIZE)
  const items = account.view.activity.filter(
    (item) => tokens.isShown(item.token) && [item.kind, ''].includes(kind) && [item.token, ''].includes(token),
  )
  const exportCsv = () => saveFile('ghostlight-activity.csv', 'text/csv', activityCsv(items, tokens.at))
  return (
    <Card
      title={t`History`}
      action={<Button small disabled={items.length === 0} onClick={exportCsv}>{t`Export CSV`}</Button>}
    >
      <div className="columns">
        <Select
          label={t`Type`}
          value={kind}
          onChange={setKind}
          options={[['', t`All`], ...Object.entries(ACTIVITY_NAMES)]}
        />
        <Select
          label={t`Token`}
          value={token}
          onChange={setToken}
          options={[['', t`All`], ...tokens.shown.map((shown): [string, string] => [shown.address, tokenLabel(shown)])]}
        />
      </div>
      <ActivityList items={items.slice(0, limit)} account={account} />
      {items.length > limit && <Button onClick={() => setLimit(limit + PAGE_SIZE)}>{t`Show more`}</Button>}
      {account.view.fromSnapshot && items.length > 0 && <SnapshotNote />}
    </Card>
  )
}

export const ActivityPage = () => (
  <Page title={t`Activity`}>
    <AccountGate>
      {(session) => <Synced session={session}>{(account) => <History account={account} />}</Synced>}
    </AccountGate>
    <p className="muted">
      <Trans>
        Did someone give you a proof of payment or origin? <Link to="/verify">Check a disclosure</Link>.
      </Trans>
    </p>
  </Page>
)
