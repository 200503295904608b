import { useState } from 'react'
import type { Address } from 'viem'
import type { Registry } from '../../../sdk/client/internal/tokens.ts'
import { devnet } from '../../shared/runtime.ts'
import { reloadListings, registry as siteRegistry, useListings } from '../../shared/tokens/listings.ts'
import { TokenLine } from '../../shared/tokens/token-line.tsx'
import { usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Field } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { EntryForm } from './entry-form.tsx'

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
          label="Admin key"
          type="password"
          value={adminKey}
          onChange={setAdminKey}
          hint={`It goes to the registry only, and is not stored.${devnet ? ' The devnet says where it is when it starts.' : ''}`}
        />
      </Card>
      {editing ? (
        <Card title={editing === 'new' ? 'List a token' : `Edit ${tokens.at(editing).symbol}`}>
          <EntryForm
            registry={registry}
            adminKey={adminKey}
            listing={listings.find(({ address }) => address === editing)}
            onSaved={(address) => open(undefined, address)}
            onCancel={() => open(undefined)}
          />
        </Card>
      ) : (
        <Card
          title="Entries"
          action={
            <Button small onClick={() => open('new')}>
              List a token
            </Button>
          }
        >
          <ErrorNotice error={error} onRetry={() => reloadListings().catch(() => {})} />
          {saved && (
            <Notice tone="success">
              <p>{tokens.at(saved).symbol} is saved.</p>
            </Notice>
          )}
          {isPending && <Loading>Asking the registry…</Loading>}
          {!isPending && !error && listings.length === 0 && <p className="muted">No token is listed yet.</p>}
          <ul className="list" aria-label="Entries">
            {listings.map(({ address }) => (
              <li key={address}>
                <TokenLine token={tokens.at(address)} />
                <Button small aria-label={`Edit ${tokens.at(address).symbol}`} onClick={() => open(address)}>
                  Edit
                </Button>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </>
  )
}

export const AdminPage = () => (
  <Page title="Token registry" lead="For this site’s operator: choose which tokens everyone sees, and how.">
    {siteRegistry ? (
      <Admin registry={siteRegistry} />
    ) : (
      <Notice>
        <p>This deployment has no token registry.</p>
      </Notice>
    )}
  </Page>
)
