import { useState } from 'react'
import {
  canSpend,
  encodeKeystore,
  encodeViewingKey,
  type Keystore,
  type Session,
} from '../../../sdk/client/internal/accounts.ts'
import { passwordLock, unlockWithPassword } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { saveFile } from '../../lib/files.ts'
import { lockAccount, preferences, removeKeystore, updateKeystore } from '../../shared/account/accounts.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { enrolPasskey } from '../../shared/account/passkey.ts'
import { useNewPassword } from '../../shared/account/password.tsx'
import { Words } from '../../shared/account/save-words.tsx'
import { Button, Checkbox, Field, Form, Select } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { Shareable } from '../../ui/values.tsx'

interface Props {
  session: Session
  keystore: Keystore
}

function Security({ session: { keys }, keystore }: Props) {
  const [shown, setShown] = useState<'words' | 'viewing-key'>()
  const [changed, setChanged] = useState(false)
  const [sure, setSure] = useState(false)
  const { password, fields } = useNewPassword()
  const enrolling = useAction(async () => updateKeystore(keystore, { passkey: await enrolPasskey(keystore, keys) }))
  const changing = useAction(async () => {
    setChanged(false)
    if (!password) return
    updateKeystore(keystore, { password: await passwordLock(keys, password) })
    setChanged(true)
  })
  return (
    <>
      <Card title="Backup">
        <div className="row">
          {canSpend(keys) && <Button onClick={() => setShown('words')}>Show the words</Button>}
          <Button onClick={() => setShown('viewing-key')}>Show the viewing key</Button>
          <Button onClick={() => saveFile('ghostlight-account.json', 'application/json', encodeKeystore(keystore))}>
            Save an encrypted backup
          </Button>
        </div>
        {shown === 'words' && canSpend(keys) && <Words entropy={keys.entropy} />}
        {shown === 'viewing-key' && <Shareable name="viewing key" text={encodeViewingKey(keys.viewKey)} />}
        {shown && (
          <Notice tone="warning">
            <p>
              {shown === 'words'
                ? 'Anyone who has these words can take your money.'
                : 'Whoever has it sees all that this account ever did and will do. It cannot spend, and cannot be revoked.'}
            </p>
            <Button small onClick={() => setShown(undefined)}>
              Hide
            </Button>
          </Notice>
        )}
      </Card>
      <Card title="Passkey">
        <p className="muted">
          {keystore.passkey
            ? 'A passkey unlocks this account. The password works too.'
            : 'Unlock with your fingerprint, face or security key. Your device asks three times: to create it, to encrypt, and for a trial unlock.'}
        </p>
        <ErrorNotice error={enrolling.error} />
        {keystore.passkey ? (
          <Button onClick={() => updateKeystore(keystore, { passkey: undefined })}>Remove the passkey</Button>
        ) : (
          <Button disabled={enrolling.busy} onClick={enrolling.run}>
            Add a passkey
          </Button>
        )}
      </Card>
      <Card title="Password">
        <Form onSubmit={changing.run}>
          {fields}
          <ErrorNotice error={changing.error} />
          {changed && (
            <Notice tone="success">
              <p>The password is changed. Backup files keep the one that they were saved with.</p>
            </Notice>
          )}
          <Button type="submit" disabled={changing.busy}>
            Change password
          </Button>
        </Form>
      </Card>
      <Card title="Remove from this browser">
        <Checkbox checked={sure} onChange={setSure}>
          I have this account’s {keystore.watchOnly ? 'viewing key' : 'twelve words'}, and know that I need it to get
          back in.
        </Checkbox>
        <Button disabled={!sure} onClick={() => removeKeystore(keystore)}>
          Remove account
        </Button>
      </Card>
    </>
  )
}

function Settings({ session, keystore }: Props) {
  const { autoLockMinutes } = preferences.useValue()
  const [password, setPassword] = useState('')
  const [confirmed, setConfirmed] = useState(false)
  const confirming = useAction(async () => {
    await unlockWithPassword(keystore, password)
    setPassword('')
    setConfirmed(true)
  })
  return (
    <>
      <Card
        title={keystore.label + (keystore.watchOnly ? ' (watch-only)' : '')}
        action={
          <Button small onClick={lockAccount}>
            Lock or switch account
          </Button>
        }
      >
        <Select
          label="Lock when idle for"
          value={String(autoLockMinutes)}
          onChange={(minutes) => preferences.update({ autoLockMinutes: Number(minutes) })}
          options={[5, 15, 60, 240].map((minutes) => [String(minutes), `${minutes} minutes`])}
        />
      </Card>
      {confirmed ? (
        <Security session={session} keystore={keystore} />
      ) : (
        <Card title="Words, keys and password">
          <Form onSubmit={confirming.run}>
            <Field
              label="Current password"
              type="password"
              autoComplete="current-password"
              value={password}
              onChange={setPassword}
            />
            <ErrorNotice error={confirming.error} />
            <Button type="submit" disabled={confirming.busy}>
              Open security settings
            </Button>
          </Form>
        </Card>
      )}
    </>
  )
}

export const AccountPage = () => (
  <Page title="Account">
    <AccountGate>{(session, keystore) => <Settings session={session} keystore={keystore} />}</AccountGate>
  </Page>
)
