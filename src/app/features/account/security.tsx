import { t } from '@lingui/core/macro'
import { useState } from 'react'
import {
  canSpend,
  encodeKeystore,
  encodeViewingKey,
  type Keystore,
  type Session,
} from '../../../sdk/client/internal/accounts.ts'
import { sealContacts } from '../../../sdk/client/internal/contacts.ts'
import { passwordLock } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { saveFile } from '../../lib/files.ts'
import { removeKeystore, updateKeystore } from '../../shared/account/accounts.ts'
import { loadContacts } from '../../shared/account/contacts.ts'
import { enrolPasskey } from '../../shared/account/passkey.ts'
import { useNewPassword } from '../../shared/account/password.tsx'
import { Words } from '../../shared/account/save-words.tsx'
import { Button, Checkbox, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { Shareable } from '../../ui/values.tsx'

export interface AccountProps {
  session: Session
  keystore: Keystore
}

function Backup({ session, keystore }: AccountProps) {
  const { keys } = session
  const [shown, setShown] = useState<'words' | 'viewing-key'>()
  const saving = useAction(async () => {
    await loadContacts(session)
    const backup = encodeKeystore({ ...keystore, contacts: await sealContacts(session) })
    saveFile('ghostlight-account.json', 'application/json', backup)
  })
  return (
    <Card title={t`Backup`}>
      <p className="muted">
        {keystore.password
          ? t`A backup file holds the account and its contacts, and opens with your password.`
          : t`A backup file holds the account and its contacts. It opens only with your passkey, on this site, unless you add a password first.`}
      </p>
      <div className="row actions">
        {canSpend(keys) && <Button onClick={() => setShown('words')}>{t`Show the words`}</Button>}
        <Button onClick={() => setShown('viewing-key')}>{t`Show the viewing key`}</Button>
        <Button onClick={saving.run}>{t`Save an encrypted backup`}</Button>
      </div>
      <ErrorNotice error={saving.error} />
      {shown === 'words' && canSpend(keys) && <Words entropy={keys.entropy} />}
      {shown === 'viewing-key' && <Shareable name={t`viewing key`} text={encodeViewingKey(keys.viewKey)} />}
      {shown && (
        <Notice tone="warning">
          <p>
            {shown === 'words'
              ? t`Anyone who has these words can take your money.`
              : t`Whoever has it sees all that this account ever did and will do. It cannot spend, and cannot be revoked.`}
          </p>
          <Button small onClick={() => setShown(undefined)}>{t`Hide`}</Button>
        </Notice>
      )}
    </Card>
  )
}

function Passkey({ session, keystore }: AccountProps) {
  const enrolling = useAction(async () =>
    updateKeystore(keystore, { passkey: await enrolPasskey(keystore, session.keys) }),
  )
  if (!keystore.password)
    return (
      <Card title={t`Passkey`}>
        <p className="muted">{t`A passkey unlocks this account. To remove it, add a password first.`}</p>
      </Card>
    )
  return (
    <Card title={t`Passkey`}>
      <p className="muted">
        {keystore.passkey
          ? t`A passkey unlocks this account. The password works too.`
          : t`Unlock with your fingerprint, face or security key. Your device asks two or three times.`}
      </p>
      <ErrorNotice error={enrolling.error} />
      {keystore.passkey ? (
        <Button onClick={() => updateKeystore(keystore, { passkey: undefined })}>{t`Remove the passkey`}</Button>
      ) : (
        <Button disabled={enrolling.busy} onClick={enrolling.run}>{t`Add a passkey`}</Button>
      )}
    </Card>
  )
}

function Password({ session, keystore }: AccountProps) {
  const [outcome, setOutcome] = useState('')
  const { password, field } = useNewPassword()
  const changing = useAction(async () => {
    setOutcome('')
    if (!password) return
    updateKeystore(keystore, { password: await passwordLock(session.keys, password) })
    setOutcome(
      keystore.password
        ? t`The password is changed. Backup files keep the one that they were saved with.`
        : t`The password is added. The passkey works too.`,
    )
  })
  return (
    <Card title={t`Password`}>
      <Form onSubmit={changing.run}>
        {field}
        <ErrorNotice error={changing.error} />
        {outcome && (
          <Notice tone="success">
            <p>{outcome}</p>
          </Notice>
        )}
        <Button type="submit" primary={false} disabled={changing.busy}>
          {keystore.password ? t`Change password` : t`Add a password`}
        </Button>
      </Form>
    </Card>
  )
}

function Removal({ keystore }: AccountProps) {
  const [sure, setSure] = useState(false)
  return (
    <Card title={t`Remove from this browser`}>
      <Checkbox checked={sure} onChange={setSure}>
        {keystore.watchOnly
          ? t`I have this account’s viewing key, and know that I need it to get back in.`
          : t`I have this account’s twelve words, and know that I need them to get back in.`}
      </Checkbox>
      <Button danger disabled={!sure} onClick={() => removeKeystore(keystore)}>{t`Remove account`}</Button>
    </Card>
  )
}

export const Security = (props: AccountProps) => (
  <>
    <Backup {...props} />
    <Passkey {...props} />
    <Password {...props} />
    <Removal {...props} />
  </>
)
