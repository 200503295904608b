import { useState } from 'react'
import { checkNewPassword, MIN_PASSWORD_LENGTH } from '../../../sdk/client/internal/accounts.ts'
import { check } from '../../lib/action.ts'
import { Field } from '../../ui/form.tsx'

/** `password` is undefined until both fields agree on a good one. */
export function useNewPassword() {
  const [text, setText] = useState('')
  const [again, setAgain] = useState('')
  const { error } = check(() => checkNewPassword(text))
  const mismatch = text === again ? undefined : 'The two passwords differ.'
  const hint = `At least ${MIN_PASSWORD_LENGTH} characters. It protects the account in this browser only.`
  const fields = (
    <>
      <Field
        label="New password"
        type="password"
        autoComplete="new-password"
        value={text}
        onChange={setText}
        error={error}
        hint={hint}
      />
      <Field
        label="Repeat the password"
        type="password"
        autoComplete="new-password"
        value={again}
        onChange={setAgain}
        error={mismatch}
      />
    </>
  )
  return { password: error || mismatch ? undefined : text, fields }
}
