import { t } from '@lingui/core/macro'
import { ListChecks } from 'lucide-react'
import { useState } from 'react'
import type { Address } from 'viem'
import type { Registry } from '../../../sdk/client/internal/tokens.ts'
import { devnet } from '../../shared/runtime.ts'
import { reloadListings, registry as siteRegistry, useListings } from '../../shared/tokens/listings.ts'
import { TokenLine } from '../../shared/tokens/token-line.tsx'
import { type AppToken, usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Field } from '../../ui/form.tsx'
import { Card, Empty, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice, Skeleton } from '../../ui/notice.tsx'
import { EntryForm } from './entry-form.tsx'

const editText = ({ symbol }: AppToken) => t`Edit ${symbol}`
const savedText = ({ symbol }: AppToken) => t`${symbol} is saved.`

function Admin({ registry }: { registry: Registry }) {
  const { listings, error, isPending } = useListings()
  const tokens = useTokens(usePool().data)
  const [adminKey, setAdminKey] = useState('')
  const [editing, setEditing] = useState<Address | 'new'>()
  const [saved, setSaved] = useState<Address>()
  function open(next: typeof editing, justSaved?: Address) {
    setEditing(next)
    setSaved(justSaved)
  }
  return (
    <>
      <Card>
        <Field
          label={t`Admin key`}
          type="password"
          value={adminKey}
          onChange={setAdminKey}
          hint={
            <>
              {t`It goes to the registry only, and is not stored.`}{' '}
              {devnet && t`The devnet says where it is when it starts.`}
            </>
          }
        />
      </Card>
      {editing ? (
        <Card title={editing === 'new' ? t`List a token` : editText(tokens.at(editing))}>
          <EntryForm
            registry={registry}
            adminKey={adminKey}
            listing={listings.find(({ address }) => address === editing)}
            onSaved={(address) => open(undefined, address)}
            onCancel={() => open(undefined)}
          />
        </Card>
      ) : (
        <Card title={t`Entries`} action={<Button small onClick={() => open('new')}>{t`List a token`}</Button>}>
          <ErrorNotice background error={error} onRetry={() => reloadListings().catch(() => {})} />
          {saved && (
            <Notice tone="success">
              <p>{savedText(tokens.at(saved))}</p>
            </Notice>
          )}
          {isPending && <Skeleton label={t`Asking the registry…`} />}
          {!isPending && !error && listings.length === 0 && (
            <Empty icon={ListChecks}>{t`No token is listed yet.`}</Empty>
          )}
          <ul className="list" aria-label={t`Entries`}>
            {listings.map(({ address }) => (
              <li key={address}>
                <TokenLine token={tokens.at(address)} />
                <Button small aria-label={editText(tokens.at(address))} onClick={() => open(address)}>{t`Edit`}</Button>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </>
  )
}

export const AdminPage = () => (
  <Page title={t`Token registry`} lead={t`For this site’s operator: choose which tokens everyone sees, and how.`}>
    {siteRegistry ? (
      <Admin registry={siteRegistry} />
    ) : (
      <Empty icon={ListChecks}>{t`This deployment has no token registry.`}</Empty>
    )}
  </Page>
)
