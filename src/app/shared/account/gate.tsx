import { Fragment, type ReactNode, useState } from 'react'
import { canSpend, type Keystore, type Session } from '../../../sdk/client/internal/accounts.ts'
import { unlockWithPassword } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { Button, Field, Form, Select } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { keystores, openAccount, preferences, unlocked, updateKeystore } from './accounts.ts'
import { AddAccount } from './add-account.tsx'
import { passkeyUnlock } from './passkey.ts'
import { SaveWords } from './save-words.tsx'

function Unlock({ stored, chosen, onAdd }: { stored: Keystore[]; chosen: Keystore; onAdd(): void }) {
  const [password, setPassword] = useState('')
  const unlocking = useAction(async (_, withPasskey: boolean) =>
    openAccount(chosen, await (withPasskey ? passkeyUnlock(chosen) : unlockWithPassword(chosen, password))),
  )
  return (
    <Card title={`Unlock ${chosen.label}`}>
      <Form onSubmit={() => unlocking.run(false)}>
        {stored.length > 1 && (
          <Select
            label="Account"
            value={chosen.id}
            onChange={(lastAccount) => preferences.update({ lastAccount })}
            options={stored.map(({ id, label }) => [id, label])}
          />
        )}
        <Field
          label="Password"
          type="password"
          autoComplete="current-password"
          value={password}
          onChange={setPassword}
          hint="Forgot it? Restore the account from its twelve words."
        />
        <ErrorNotice error={unlocking.error} />
        <div className="row">
          <Button type="submit" disabled={unlocking.busy}>
            {unlocking.busy ? 'Unlocking…' : 'Unlock'}
          </Button>
          {chosen.passkey && (
            <Button disabled={unlocking.busy} onClick={() => unlocking.run(true)}>
              Use passkey
            </Button>
          )}
          <Button onClick={onAdd}>Add or restore an account</Button>
        </div>
      </Form>
    </Card>
  )
}

/** Shows its children only for an unlocked account whose words are saved, and otherwise the way there. */
export function AccountGate({
  spending,
  children,
}: {
  spending?: boolean
  children(session: Session, keystore: Keystore): ReactNode
}) {
  const stored = keystores.useValue()
  const open = unlocked.useValue()
  const { lastAccount } = preferences.useValue()
  const [adding, setAdding] = useState(false)
  const keystore = stored.find(({ id }) => id === open?.id)

  if (!open || !keystore) {
    const chosen = stored.find(({ id }) => id === lastAccount) ?? stored[0]
    if (chosen && !adding) return <Unlock stored={stored} chosen={chosen} onAdd={() => setAdding(true)} />
    return <AddAccount onDone={() => setAdding(false)} onCancel={chosen && (() => setAdding(false))} />
  }
  const { keys } = open.session
  if (canSpend(keys) && !keystore.backedUp)
    return <SaveWords entropy={keys.entropy} onSaved={() => updateKeystore(keystore, { backedUp: true })} />
  if (spending && !canSpend(keys))
    return (
      <Notice>
        <p>This account is watch-only. To move its money, lock it and restore it from its twelve words.</p>
      </Notice>
    )
  return <Fragment key={open.id}>{children(open.session, keystore)}</Fragment>
}
