import { plural, t } from '@lingui/core/macro'
import { useState } from 'react'
import { MAX_LABEL_LENGTH } from '../../../sdk/client/internal/accounts.ts'
import { lockAccount, preferences, updateKeystore } from '../../shared/account/accounts.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { UnlockForm } from '../../shared/account/unlock.tsx'
import { Button, Field, Select } from '../../ui/form.tsx'
import { LanguageChoice } from '../../ui/language-choice.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { type AccountProps, Security } from './security.tsx'

function Settings({ session, keystore }: AccountProps) {
  const { autoLockMinutes } = preferences.useValue()
  const { label } = keystore
  const [name, setName] = useState(label)
  const [confirmed, setConfirmed] = useState(false)
  function rename(text: string) {
    setName(text)
    if (text.trim()) updateKeystore(keystore, { label: text.trim() })
  }
  return (
    <>
      <Card
        title={keystore.watchOnly ? t`${label} (watch-only)` : label}
        action={<Button small onClick={lockAccount}>{t`Lock or switch account`}</Button>}
      >
        <div className="columns">
          <Field label={t`Account name`} value={name} onChange={rename} maxLength={MAX_LABEL_LENGTH} />
          <Select
            label={t`Lock when idle for`}
            value={String(autoLockMinutes)}
            onChange={(minutes) => preferences.update({ autoLockMinutes: Number(minutes) })}
            options={[5, 15, 60, 240].map((minutes) => [
              String(minutes),
              plural(minutes, { one: '# minute', other: '# minutes' }),
            ])}
          />
        </div>
      </Card>
      {confirmed ? (
        <Security session={session} keystore={keystore} />
      ) : (
        <Card title={t`Words, keys and backups`}>
          <UnlockForm
            keystore={keystore}
            field={t`Current password`}
            submit={t`Open security settings`}
            onOpen={() => setConfirmed(true)}
          />
        </Card>
      )}
    </>
  )
}

export const AccountPage = () => (
  <Page title={t`Settings`}>
    <AccountGate>{(session, keystore) => <Settings session={session} keystore={keystore} />}</AccountGate>
    <Card>
      <LanguageChoice />
    </Card>
  </Page>
)
