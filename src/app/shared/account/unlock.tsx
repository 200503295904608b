import { t } from '@lingui/core/macro'
import { Fingerprint } from 'lucide-react'
import { useState } from 'react'
import type { Keystore, ViewKeys } from '../../../sdk/client/internal/accounts.ts'
import { unlockWithPassword } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { Button, Form, PasswordField } from '../../ui/form.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { passkeyUnlock } from './passkey.ts'

interface Props {
  keystore: Keystore
  /** The labels of the password field and of its button. */
  field: string
  submit: string
  onOpen(keys: ViewKeys): void
}

/** Asks for whichever of a passkey and a password the account has. */
export function UnlockForm({ keystore, field, submit, onOpen }: Props) {
  const [password, setPassword] = useState('')
  const unlocking = useAction(async (_, withPasskey: boolean) =>
    onOpen(await (withPasskey ? passkeyUnlock(keystore) : unlockWithPassword(keystore, password))),
  )
  return (
    <Form onSubmit={() => unlocking.run(false)}>
      {keystore.passkey && (
        <Button primary disabled={unlocking.busy} onClick={() => unlocking.run(true)}>
          <Fingerprint size={18} aria-hidden /> {t`Use passkey`}
        </Button>
      )}
      {keystore.password && (
        <PasswordField label={field} autoComplete="current-password" value={password} onChange={setPassword} />
      )}
      <ErrorNotice error={unlocking.error} />
      {keystore.password && (
        <Button type="submit" primary={!keystore.passkey} disabled={unlocking.busy}>
          {unlocking.busy ? t`Unlocking…` : submit}
        </Button>
      )}
    </Form>
  )
}
