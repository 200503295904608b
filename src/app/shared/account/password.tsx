import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { checkNewPassword, checkNotCommon, MIN_PASSWORD_LENGTH } from '../../../sdk/client/internal/accounts.ts'
import { check } from '../../lib/action.ts'
import { PasswordField } from '../../ui/form.tsx'

/** `password` is undefined until a good one is typed. It is asked for once: it can be shown, and the words replace it. */
export function useNewPassword() {
  const [text, setText] = useState('')
  const { error } = check(() => {
    checkNewPassword(text)
    checkNotCommon(text)
  })
  const field = (
    <PasswordField
      label={t`New password`}
      autoComplete="new-password"
      value={text}
      onChange={setText}
      error={error}
      hint={t`At least ${MIN_PASSWORD_LENGTH} characters. It protects the account in this browser only.`}
    />
  )
  return { password: error ? undefined : text, field }
}
